// Uses a report as its reader would, and puts what is then on the screen in place of the page, as JSON.
// STEPS, which the test defines, lists for each step the controls to set.
const shown = () => [...document.querySelectorAll("article")].filter((card) => card.offsetHeight > 0);
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((part) => part.textContent);
const lines = (path) => path.getAttribute("d").split("M").length - 1;

function describe(card) {
  const [svg, frame] = [card.querySelector("svg"), card.querySelector("figure").getBoundingClientRect()];
  const inside = (shape) => {
    const box = shape.getBoundingClientRect();
    return box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
  };
  return {
    smiles: texts(card, ".smiles")[0],
    supports: texts(card, ".support"),
    graphs: card.querySelector(".graphs")?.parentElement.textContent,
    labels: texts(card, "text").sort(),
    shapes: svg && [...[...svg.querySelectorAll("path")].map(lines), svg.querySelectorAll("circle").length],
    fits: svg && inside(svg) && !/NaN|inf/.test(svg.outerHTML),
  };
}

const result = {
  header: texts(document, "header > *").map((text) => text.replace(/\s+/g, " ")),
  tags: [...new Set([...document.querySelectorAll("header *, main *")].map((element) => element.localName))].sort(),
  loaded: performance.getEntriesByType("resource").length,
  cards: shown().map(describe),
  steps: STEPS.map((step) => {
    for (const [name, value] of Object.entries(step)) {
      const control = document.querySelector(`[name=${name}]`);
      control.value = value;
      control.dispatchEvent(new Event("input", { bubbles: true }));
    }
    return [texts(document, "output")[0], ...shown().map((card) => texts(card, ".smiles")[0])].join(" ");
  }),
};
document.documentElement.textContent = JSON.stringify(result).replace(/[<>&]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
