// Explorers and exercises with no kernel. export/frames.py and export/panels.py write what they read.
function startExplorer(explorer) {
  const picture = explorer.querySelector("img");
  const controls = [...explorer.querySelectorAll("input, select")];
  const sizes = controls.map((control) => control.length ?? Number(control.max) + 1);
  const places = () => controls.map((control) => Number(control.value));
  const address = (at) => `${explorer.dataset.frames}/${at.reduce((n, i, k) => n * sizes[k] + i, 0)}.webp`;

  function label() {
    for (const slider of explorer.querySelectorAll("input")) {
      slider.nextElementSibling.value = JSON.parse(slider.dataset.values)[slider.value];
      slider.ariaValueText = slider.nextElementSibling.value;
    }
  }
  function fetchNeighbours({target}) {
    const [k, at] = [controls.indexOf(target), places()];
    for (const i of k < 0 ? [] : [at[k] - 1, at[k] + 1]) {
      if (i >= 0 && i < sizes[k]) new Image().src = address(at.with(k, i));
    }
  }
  explorer.autocomplete = "off"; // or a reload would keep the controls and not the picture
  explorer.addEventListener("focusin", fetchNeighbours);
  explorer.addEventListener("input", (event) => {
    label();
    picture.src = address(places());
    fetchNeighbours(event);
  });
  label();
}

// A comma is a decimal mark, unless it parts thousands. NaN for what is no number.
function readNumber(text) {
  const plain = text.trim().replace("−", "-");
  const grouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(plain);
  const digits = plain.replaceAll(",", grouped ? "" : ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits) ? Number(digits) : NaN;
}

function reply({edges, between, exactly, replies, right}, text) {
  const find = (x) => new Map(exactly).get(x) ?? between[edges.filter((edge) => edge < x).length];
  const value = readNumber(text.replace(/%\s*$/, ""));
  if (!Number.isFinite(value)) return "Give the number alone, without words or units.";
  // A percent sign says what is meant, whether a percentage or a fraction was asked for.
  const fraction = /%\s*$/.test(text) && find(Number((value / 100).toFixed(12)));
  return replies[fraction === right ? right : find(value)];
}

function startExercise(form) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const typed = form.querySelector("input").value;
    form.querySelector("[role=status]").innerHTML = reply(JSON.parse(form.dataset.marks), typed);
  });
}

addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".explorer").forEach(startExplorer);
  document.querySelectorAll("[data-marks]").forEach(startExercise);
});
// Paper cannot be clicked, so it takes the folded results.
for (const [event, open] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(event, () => {
    for (const fold of document.querySelectorAll(open ? ".fold:not([open])" : ".fold.printing")) {
      fold.open = fold.classList.toggle("printing", open);
    }
  });
}
