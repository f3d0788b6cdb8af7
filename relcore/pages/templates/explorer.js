for (const explorer of document.querySelectorAll(".explorer")) {
  const sliders = [...explorer.querySelectorAll("input[type=range]")];
  const frame = explorer.querySelector(".frame");
  const position = () => sliders.map((slider) => slider.value).join("-");
  const frames = { [sliders.map((slider) => slider.defaultValue).join("-")]: frame.innerHTML };
  for (const template of explorer.querySelectorAll("template")) frames[template.dataset.at] = template.innerHTML;
  const update = () => {
    for (const slider of sliders) {
      const label = JSON.parse(slider.dataset.labels)[slider.value];
      slider.nextElementSibling.value = label;
      slider.setAttribute("aria-valuetext", label);
    }
    frame.innerHTML = frames[position()];
  };
  explorer.addEventListener("input", update);
  explorer.querySelector(".controls").hidden = false;
  update();
}
