"use strict";
const form = document.querySelector("form");
const list = document.querySelector("main");
const cards = Array.from(list.children, (element) => ({
  element,
  data: element.dataset,
  // The labels in the picture are searched too, each as a word of its own.
  text: Array.from(element.querySelectorAll("code, text, .graphs"), (part) => part.textContent).join(" "),
}));

function filter() {
  const { kind, support, complement, vertices, search, shown } = form.elements;
  const words = search.value.split(/\s+/);
  let count = 0;
  for (const { element, data, text } of cards) {
    element.hidden = !(
      (kind.value === "" || data.kind === kind.value) &&
      Number(data.support) >= Number(support.value) &&
      (!complement?.value || Number(data.complement) <= Number(complement.value)) &&
      Number(data.vertices) >= Number(vertices.value) &&
      words.every((word) => text.includes(word))
    );
    count += element.hidden ? 0 : 1;
  }
  shown.value = `${count} of ${cards.length} shown`;
}

// The value of a choice is a data attribute, with a sign for the direction.
function sort() {
  const choice = form.elements.sort.value;
  const value = (card) => (choice[0] === "-" ? -1 : 1) * Number(card.data[choice.slice(1)]);
  list.append(...[...cards].sort((a, b) => value(a) - value(b)).map((card) => card.element));
}

form.addEventListener("input", (event) => (event.target.name === "sort" ? sort() : filter()));
form.addEventListener("submit", (event) => event.preventDefault());
form.hidden = false;
filter();
