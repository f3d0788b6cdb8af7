for (const button of document.querySelectorAll(".tools button")) button.hidden = false;
document.querySelector("#print").addEventListener("click", () => window.print());
document.querySelector("#save")?.addEventListener("click", () => {
  // What is marked "beside" needs the report's folder, so a copy that travels alone leaves it out.
  const page = document.documentElement.cloneNode(true);
  for (const element of page.querySelectorAll(".beside")) element.remove();
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["<!doctype html>\n", page.outerHTML], { type: "text/html" }));
  link.download = `${document.title}.html`;
  link.click();
});
