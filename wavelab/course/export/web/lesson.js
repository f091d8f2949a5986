// Formulas as Jupyter reads them, and explorers that move through frames drawn beforehand.

window.MathJax = {
  tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]] },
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
  shares.forEach((share, k) => share < 1 && (formulas[k].style.zoom = Math.max(0.98 * share, 0.65)));
}
addEventListener("resize", fitFormulas);

const stopsOf = (figure) => JSON.parse(figure.dataset.stops);

document.addEventListener("input", ({ target }) => {
  const figure = target.closest(".explorer");
  if (!figure) return;
  const [label, frame] = stopsOf(figure)[target.value];
  const name = target.closest("label").firstChild.textContent.trim();
  Object.assign(figure.querySelector("img"), { src: frame, alt: `The picture for ${name} ${label}.` });
  figure.querySelector("output")?.replaceChildren(label);
  target.setAttribute("aria-valuetext", label);
});

// Frames are fetched when a hand comes near, so that a page opens quickly and still moves at once.
for (const approach of ["pointerover", "focusin"]) {
  document.addEventListener(approach, ({ target }) => {
    const figure = target.closest?.(".explorer");
    if (figure) figure.frames ??= stopsOf(figure).map(([, src]) => Object.assign(new Image(), { src }));
  });
}

// Sphinx's search fetches each page for an excerpt, which a browser forbids between files.
if (location.protocol === "file:" && typeof DOCUMENTATION_OPTIONS !== "undefined") {
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
}
