// Settings for the copy of MathJax that lies beside this file, so that formulas need no network.
window.MathJax = {
  config: ["TeX-AMS-MML_HTMLorMML-full.js"],
  "fast-preview": {disabled: true},
  tex2jax: {ignoreClass: "printed|question|exercise|tex2jax_ignore", processClass: "math"},
  "HTML-CSS": {
    availableFonts: [], preferredFont: null, webFont: "STIX-Web", imageFont: null,
    matchFontHeight: false, scale: 112, // a hidden slide or fold has no height to match
  },
  // This MathJax would print the backslash of \text{P\&L}.
  AuthorInit: () => MathJax.Hub.Register.StartupHook("TeX Jax Ready", () => {
    MathJax.InputJax.TeX.prefilterHooks.Add((data) => {
      data.math = data.math.replace(/\\text\{[^}]*\}/g, (text) => text.replace(/\\([&%])/g, "$1"));
    });
  }),
  showMathMenu: false,
  messageStyle: "none",
};
