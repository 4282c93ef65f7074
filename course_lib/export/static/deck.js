// Start reveal.js, and give it what a lecture needs besides.
for (const question of document.querySelectorAll(".question")) {
  // One more step shows the answer, for a lecturer who holds a clicker. The notes have every reply.
  question.insertAdjacentHTML("beforeend", '<span class="fragment answer"></span>');
  for (const reply of question.querySelectorAll("details > div")) {
    question.closest("section").querySelector(".notes").append(reply.cloneNode(true));
  }
}
for (const [event, open] of [["fragmentshown", true], ["fragmenthidden", false]]) {
  Reveal.on(event, ({fragment}) => {
    if (fragment.matches(".answer")) fragment.parentNode.querySelector(".right").open = open;
  });
}
// A control that kept the focus after a click would take the arrow keys from the deck.
addEventListener("pointerup", ({target}) => {
  if (target.matches("[type=range]")) setTimeout(() => target.blur());
});

MathJax.Hub.Register.StartupHook("End", () => {
  // The speaker's window has no MathJax, so the notes take the MathML that it wrote for screen readers.
  for (const formula of document.querySelectorAll(".notes .math:is(.inline, .block)")) {
    formula.replaceChildren(formula.querySelector("math"));
  }
  Reveal.initialize({
    width: 1280, height: 720, margin: 0, center: false, maxScale: 4, transition: "none",
    hash: true, slideNumber: "c/t", controls: false, scrollActivationWidth: null,
    pdfSeparateFragments: false, pdfMaxPagesPerSlide: 1, plugins: [RevealNotes],
    keyboardCondition: (event) => !(event.key === " " && event.target.matches("summary, button")),
  });
});
