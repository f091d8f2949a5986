// Deals each drafted section out to as many slides as it needs, then starts reveal.js.

const ROOM = 600; // the height of .room
const LEAST = 0.7; // a picture that is shown again gives way to text down to this share...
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

// A slide in the draft, where it can be measured. Blocks that are too wide are scaled to fit.
function sheet(heading, blocks) {
  const content = element("div", "content", ...blocks);
  const header = element("header", "", heading.cloneNode(true));
  const made = element("div", "sheet", header, element("div", "room", content));
  draft.append(made);
  for (const block of blocks) shrink(block, () => block.scrollWidth <= block.clientWidth + 1);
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
  if (after.matches(".printed, .rich") || before.tagName === after.tagName && !before.matches("p")) return 0.6;
  return after.matches(".picture") ? -0.5 : 0;
}

// The cheapest division into slides: few, evenly filled, and with one picture at most on each.
function divide(blocks, heights) {
  const best = [{ cost: 0, runs: [] }];
  for (let end = 1; end <= blocks.length; end++) {
    for (let start = end - 1, used = 0; start >= 0; start--) {
      const run = blocks.slice(start, end);
      used += heights[start] / ROOM;
      if (run.length > 1 && (used > 1.1 || run.flatMap(pictures).length > 1)) break;
      const fill = used > 1 ? 8 * (used - 1) : 0.5 * (1 - used) ** 2;
      const crowding = run.flatMap(pictures).length && run.length > 1 ? Math.max(used - 0.75, 0) : 0;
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
    const spare = height(img) + height(room) - height(content);
    const widest = (own * room.clientWidth) / (img.naturalWidth || img.width);
    img.style.height = `${Math.min(Math.max(spare, LEAST * height(img)), MOST * own, widest)}px`;
  }
  shrink(content, () => content.scrollHeight * (content.style.zoom || 1) <= height(room) + 1);
  shrink(header.firstChild, () => header.scrollWidth <= header.clientWidth);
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
      const again = output.cloneNode(true);
      again.querySelector("img")?.style.removeProperty("height");
      again.removeAttribute("data-step");
      again.classList.remove("fragment");
      again.dataset.again = "";
      const [need] = needs(heading, [again], LEAST);
      if (need + heights[0] <= 1.05 * ROOM && parting(blocks[0], blocks[1] ?? blocks[0]) < 2) {
        blocks.unshift(again);
        heights.unshift(need);
      }
    }
    const isTitle = opens && heading.matches("h1");
    const lead = isTitle ? blocks.findIndex((block) => !block.matches("p")) : 0;
    const runs = isTitle ? [blocks.slice(0, lead < 0 ? 3 : Math.min(lead, 3))] : [];
    const dealt = runs[0]?.length ?? 0;
    runs.push(...divide(blocks.slice(dealt), heights.slice(dealt)));
    for (const [k, run] of (runs.length ? runs : [[]]).entries()) {
      const made = sheet(heading, run);
      made.classList.toggle("title", isTitle && k === 0);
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
  deal();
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
document.addEventListener("pointerup", ({ target }) => target.matches(".explorer input") && target.blur());
