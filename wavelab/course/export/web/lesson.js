// Formulas as Jupyter reads them. The export appends the explorers' player.

window.MathJax = {
  tex: {
    inlineMath: [
      ["$", "$"],
      ["\\(", "\\)"],
    ],
  },
  svg: { fontCache: "local" },
  // The menu would fetch parts of MathJax that are not here.
  options: { enableMenu: false },
  startup: { pageReady: () => MathJax.startup.defaultPageReady().then(tiePunctuation).then(fitFormulas) },
};

// A browser would begin a line with the comma that follows a formula.
function tiePunctuation() {
  for (const formula of document.querySelectorAll("mjx-container:not([display])")) {
    const after = formula.nextSibling;
    const marks = after?.data?.match(/^[.,;:?!)]+/)?.[0];
    if (!marks) continue;
    const tie = Object.assign(document.createElement("span"), { style: "white-space: nowrap" });
    after.data = after.data.slice(marks.length);
    formula.replaceWith(tie);
    tie.append(formula, marks);
  }
}

// On a narrow screen a wide formula shrinks, and scrolls only if that would make it too small.
function fitFormulas() {
  const formulas = [...document.querySelectorAll("article mjx-container[display]")];
  for (const formula of formulas) formula.style.zoom = "";
  const shares = formulas.map(({ clientWidth, scrollWidth }) => clientWidth / scrollWidth);
  for (const [k, share] of shares.entries()) if (share < 1) formulas[k].style.zoom = Math.max(0.98 * share, 0.65);
}
addEventListener("resize", fitFormulas);

// Sphinx's search fetches each page for an excerpt, which a browser forbids between files.
if (location.protocol === "file:" && typeof DOCUMENTATION_OPTIONS !== "undefined") {
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
}
