"use strict";
// The derivation of a chosen cell. Text from a document is only ever set as text.
{
  const VALUE = ".v[id]";
  const panel = document.getElementById("derivation");
  let data = null;
  let chosen = null;

  const element = (tag, text = "", properties = {}) =>
    Object.assign(document.createElement(tag), { textContent: text }, properties);

  const describe = (indexes, table) => {
    const texts = indexes.map((index) => data.texts[index]);
    const [name, verdict] = texts;
    const list = element("dl");
    const add = (label, ...content) => {
      list.append(element("dt", label), element("dd"));
      list.lastChild.append(...content);
    };
    const sign = element("span", verdict, { className: `v ${verdict}` });
    add("Verdict", sign, verdict === "unchecked" ? "" : ` ${data.meanings[verdict]}`);
    data.fields.forEach((label, at) => {
      if (at >= 2 && texts[at]) add(label, texts[at]);
    });
    for (let at = data.fields.length; at < texts.length; at += 2) {
      add("Finding", `${texts[at + 1]} `, element("a", texts[at], { href: `#${texts[at]}` }));
    }
    return [element("h4", `${table}: ${name}`), list];
  };

  const close = () => {
    chosen?.classList.remove("chosen");
    panel.hidden = true;
  };

  const choose = (cell) => {
    data ??= JSON.parse(document.getElementById("derivations").textContent);
    close();
    chosen = cell;
    const grid = cell.closest("table");
    for (const stop of grid?.querySelectorAll("[tabindex]") ?? []) stop.removeAttribute("tabindex");
    cell.tabIndex = 0;
    cell.classList.add("chosen");
    const table = cell.closest("article").querySelector("h4").textContent;
    const values = data.cells[Number(cell.id.slice(1))];
    panel.lastElementChild.replaceChildren(...values.flatMap((value) => describe(value, table)));
    panel.hidden = false;
    cell.focus({ preventScroll: true });
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  };

  const centre = (cell) => cell.offsetLeft + cell.offsetWidth / 2;

  const neighbour = (cell, key) => {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 }[key];
    if (!step || !cell.matches("td")) return null;
    const cells = [...cell.closest("table").querySelectorAll(VALUE)];
    if (key === "ArrowLeft" || key === "ArrowRight") return cells[cells.indexOf(cell) + step] ?? cell;
    const rowsAway = (other) => step * (other.parentNode.rowIndex - cell.parentNode.rowIndex);
    const aside = (other) => Math.abs(centre(other) - centre(cell));
    const beyond = cells.filter((other) => rowsAway(other) > 0);
    return beyond.sort((a, b) => rowsAway(a) - rowsAway(b) || aside(a) - aside(b))[0] ?? cell;
  };

  for (const grid of document.querySelectorAll("#tables .grid")) {
    grid.querySelector(VALUE)?.setAttribute("tabindex", "0");
  }
  for (const note of document.querySelectorAll(`.notes ${VALUE}`)) note.tabIndex = 0;

  document.addEventListener("click", ({ target }) => {
    const cell = target.closest(VALUE);
    if (cell) choose(cell);
    else if (target.closest("a, #close")) close();
    if (target.id === "close") chosen.focus({ preventScroll: true });
  }, true);

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") close();
    if (!event.target.matches(VALUE) || event.altKey || event.ctrlKey || event.metaKey) return;
    const next = ["Enter", " "].includes(event.key) ? event.target : neighbour(event.target, event.key);
    if (next) {
      event.preventDefault();
      choose(next);
    }
  });
}
