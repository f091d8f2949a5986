// Deals each drafted section out to as many slides as it needs, then starts reveal.js.

const ROOM = 600; // the height of .room
const LEAST = 0.9; // a picture gives way to text down to this share...
const MOST = 1.45; // ...and any picture grows to this where there is room
const draft = document.getElementById("draft");

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const height = (box) => box.getBoundingClientRect().height;
const pictures = (box) => [...box.querySelectorAll(".picture img")];

// Scale a box down until the condition holds.
function shrink(box, fits) {
  for (let zoom = 0.97; !fits() && zoom > 0.05; zoom *= 0.97) box.style.zoom = zoom;
}

// A slide in the draft, where it can be measured. Blocks that are too wide are scaled to fit,
// but printed lines that would then be tiny are wrapped.
function sheet(heading, blocks) {
  const content = element("div", "content", ...blocks);
  const header = element("header", "", heading.cloneNode(true));
  const made = element("div", "sheet", header, element("div", "room", content));
  draft.append(made);
  for (const block of blocks.filter((block) => !block.matches(".beside"))) {
    if (block.matches(".printed") && 0.8 * block.scrollWidth > block.clientWidth) block.classList.add("wrapped");
    shrink(block, () => block.scrollWidth <= block.clientWidth + 1);
  }
  return made;
}

// The height that each block takes, with its picture at this share of full size.
function needs(heading, blocks, share = 1) {
  const trial = sheet(heading, blocks);
  const spared = (block) => pictures(block).reduce((sum, img) => sum + (1 - share) * height(img), 0);
  const heights = blocks.map((block) => height(block) + 18 - spared(block));
  trial.remove();
  return heights;
}

// What it costs to end a slide between two blocks: a formula stays with the words that lead to it.
function parting(before, after) {
  if (after.matches(".explorer")) return -9; // it would give away the prediction before it
  if (before.matches("[data-again]")) return 9;
  if (before.matches("p") && !/[.?!)”]\s*$/.test(before.textContent)) return 2;
  if (after.matches("p") && /^\s*[a-z]/.test(after.firstChild?.data ?? "")) return 1;
  if (after.matches(".printed, .rich") || (before.tagName === after.tagName && !before.matches("p"))) return 0.6;
  return after.matches(".picture") ? -0.5 : 0;
}

// The cheapest division into slides: few, evenly filled, and with one picture at most on each.
function divide(blocks, heights) {
  const best = [{ cost: 0, runs: [] }];
  for (let end = 1; end <= blocks.length; end++) {
    for (let start = end - 1, used = 0; start >= 0; start--) {
      const run = blocks.slice(start, end);
      const shown = run.flatMap(pictures).length;
      used += heights[start] / ROOM;
      if (run.length > 1 && (used > (shown ? 1.02 : 1.1) || shown > 1)) break;
      const fill = used > 1 ? 8 * (used - 1) : 0.5 * (1 - used) ** 2;
      const crowding = shown && run.length > 1 ? Math.max(used - 0.75, 0) : 0;
      const cost = best[start].cost + 1 + fill + crowding + (start ? parting(blocks[start - 1], blocks[start]) : 0);
      if (!best[end] || cost < best[end].cost) best[end] = { cost, runs: [...best[start].runs, run] };
    }
  }
  return best.at(-1).runs;
}

// Give the picture the room that the text leaves, and scale whatever still does not fit.
function fit(made) {
  const [header, room] = made.children;
  const content = room.firstChild;
  for (const img of pictures(content)) {
    const own = img.naturalHeight || height(img);
    const figure = img.closest(".picture");
    const spare = height(img) + height(room) - height(figure.matches(".beside > *") ? figure : content);
    const widest = (own * figure.clientWidth) / (img.naturalWidth || img.width);
    img.style.height = `${Math.min(Math.max(spare, LEAST * height(img)), MOST * own, widest)}px`;
  }
  shrink(content, () => content.scrollHeight * (content.style.zoom || 1) <= height(room) + 1);
  shrink(header.firstChild, () => header.scrollWidth <= header.clientWidth);
}

// Keep an output in view for the remark on it that opens `blocks`. Both lists are changed.
function recall(output, heading, blocks, heights) {
  const lead = blocks[0].querySelector(":scope > strong");
  if (lead?.textContent === blocks[0].textContent) return; // a line in bold opens a new subject
  const again = output.cloneNode(true);
  again.querySelector("img")?.style.removeProperty("height");
  again.removeAttribute("data-step");
  again.classList.remove("fragment");
  again.dataset.again = "";
  const mayEnd = (count) => count === blocks.length || parting(blocks[count - 1], blocks[count]) < 2;
  const [need] = needs(heading, [again], LEAST);
  const fitsBelow = need + heights[0] <= ROOM && mayEnd(1);
  // Words go beside a picture if more of them fit there than under it.
  const other = blocks.findIndex((block) => !block.matches(":is(p, ul, ol):not([data-step])"));
  for (let count = other < 0 ? blocks.length : other; count > 0 && again.matches(".picture"); count--) {
    if (heights.slice(0, count).reduce((sum, own) => sum + own, need) <= ROOM) break;
    const words = element("div", "", ...blocks.slice(0, count).map((block) => block.cloneNode(true)));
    const pair = element("div", "beside", again, words);
    const trial = sheet(heading, [pair]);
    const fits = height(words) <= ROOM && words.scrollWidth <= words.clientWidth;
    trial.remove();
    if (fits && mayEnd(count)) {
      blocks.splice(0, count, pair);
      heights.splice(0, count, ROOM);
      return;
    }
  }
  if (fitsBelow) {
    blocks.unshift(again);
    heights.unshift(need);
  }
}

function deal() {
  let heading = element("h2", "", document.title);
  let output; // the last block of the section before
  for (const section of [...draft.children]) {
    const notes = [...section.querySelectorAll(":scope > .notes")];
    const blocks = [...section.children].filter((block) => !notes.includes(block));
    const opens = blocks[0]?.matches("h1, h2, h3, h4, h5, h6");
    if (opens) heading = blocks.shift();
    const heights = needs(heading, blocks);
    if (blocks[0]?.matches("[data-remark]") && output?.matches(".picture, .printed, .rich")) {
      recall(output, heading, blocks, heights);
    }
    const isTitle = opens && heading.matches("h1");
    const lead = isTitle ? blocks.findIndex((block) => !block.matches("p")) : 0;
    const runs = isTitle ? [blocks.slice(0, lead < 0 ? 3 : Math.min(lead, 3))] : [];
    const dealt = runs[0]?.length ?? 0;
    runs.push(...divide(blocks.slice(dealt), heights.slice(dealt)));
    for (const [k, run] of (runs.length ? runs : [[]]).entries()) {
      const made = sheet(heading, run);
      made.classList.toggle("title", (isTitle && k === 0) || !run.length);
      fit(made);
      for (const block of run.filter((block) => block.dataset.step)) {
        block.classList.add("fragment");
        block.dataset.fragmentIndex = block.dataset.step;
      }
      const slide = element("section", "", made, ...notes.map((note) => note.cloneNode(true)));
      document.querySelector(".slides").append(slide);
    }
    output = blocks.at(-1);
  }
  draft.remove();
}

window.addEventListener("load", async () => {
  await MathJax.startup.promise;
  // An answer that unfolds is measured open, so that its slide has room for it.
  const unfold = (open) => {
    for (const box of document.querySelectorAll("details")) box.open = open;
  };
  unfold(true);
  deal();
  unfold(false);
  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0.02,
    maxScale: 4,
    center: false,
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
});

// A control that was moved by hand gives the arrow keys back to the deck.
document.addEventListener("pointerup", ({ target }) => target.matches(".explorer :is(input, button)") && target.blur());
