const PIECE = 4e6;

function initialize({ model }) {
  model.on("msg:custom", ({ name }, [content]) => {
    const href = URL.createObjectURL(new Blob([content]));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

function render({ model, el }) {
  el.innerHTML = `<label class="relcore-drop"><input type="file" multiple>
    <b>Add a test log</b><span>Drop it here, or click: Excel, CSV or text. A saved study opens here too.</span></label>`;
  const input = el.querySelector("input");
  let latest;

  async function send(files) {
    latest = files;
    model.send({});
    for (const file of files.filter(file => file.size <= model.get("limit"))) {
      for (let at = 0; at < file.size; at += PIECE) {
        // A piece that cannot be read, as of a folder, leaves the file short, and the kernel says so.
        const piece = await file.slice(at, at + PIECE).arrayBuffer().catch(() => null);
        if (latest !== files) return;
        if (piece) model.send({ piece: file.name }, undefined, [piece]);
      }
    }
    model.send({ sizes: Object.fromEntries(files.map(file => [file.name, file.size])) });
  }

  input.onchange = () => {
    if (input.files.length) send([...input.files]);
    input.value = "";
  };
  // A file may be dropped anywhere on the app. Left to itself, the browser would open it in the app's place.
  const watching = new AbortController();
  for (const type of ["dragover", "drop"]) {
    document.addEventListener(type, event => {
      const area = document.body.dataset.voila ? document.body : el.closest(".relcore-app");
      if (!area?.contains(event.target) || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === "drop") send([...event.dataTransfer.files]);
    }, { capture: true, signal: watching.signal });
  }
  return () => watching.abort();
}

export default { initialize, render };
