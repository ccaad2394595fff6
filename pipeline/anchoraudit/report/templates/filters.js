"use strict";
// Filters, search, links and printing. An `.item` that lacks a filter's attribute passes it.
{
  const form = document.getElementById("filters");
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const items = all(".item");
  const findings = all(".finding");
  const selects = all("select", form);
  const texts = new Map();
  const plain = (text) => text.normalize("NFKC").toLowerCase();

  const textOf = (item) => {
    if (!texts.has(item)) {
      const walker = document.createTreeWalker(item, NodeFilter.SHOW_TEXT);
      const parts = [];
      while (walker.nextNode()) parts.push(walker.currentNode.data);
      texts.set(item, plain(parts.join(" ")));
    }
    return texts.get(item);
  };

  const apply = () => {
    const search = form.elements.search.value.trim();
    const words = plain(search).split(/\s+/).filter(Boolean);
    const chosen = selects.filter((select) => select.value);
    for (const item of items) {
      const passes = ({ name, value }) => item.dataset[name]?.split(" ").includes(value) ?? true;
      item.hidden = !(chosen.every(passes) && words.every((word) => textOf(item).includes(word)));
    }
    const showing = (root) => all(".item:not([hidden])", root).length;
    for (const group of all(".group")) group.hidden = !showing(group);
    for (const note of all(".no-match")) note.hidden = showing(note.closest(".part")) > 0;
    for (const count of all(".count")) count.textContent = showing(count.closest(".group"));

    const active = chosen.map((select) => select.selectedOptions[0].text);
    if (search) active.push(`“${search}”`);
    const shown = findings.filter((finding) => !finding.hidden).length;
    const status = `${shown} of ${findings.length} findings`;
    form.elements.status.value = active.length ? status : "";
    const notice = document.getElementById("filtered");
    notice.hidden = !active.length;
    notice.textContent = `Filtered to ${active.join(", ")}: ${status}.`;
  };

  const clear = () => {
    for (const field of [form.elements.search, ...selects]) field.value = "";
    apply();
  };

  const reveal = () => {
    const target = document.getElementById(location.hash.slice(1));
    if (!target) return;
    if (target.closest("[hidden]")) clear();
    if (target.matches("details")) target.open = true;
    if (target.matches(".v")) target.click();
    target.scrollIntoView({ block: target.matches(".v") ? "center" : "start" });
  };

  form.hidden = false;
  form.addEventListener("input", apply);
  form.addEventListener("reset", clear);
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("hashchange", reveal);
  addEventListener("DOMContentLoaded", reveal);
  document.addEventListener("click", (event) => {
    if (event.target.closest("a")?.hash === location.hash) reveal();
  });

  for (const button of all(".open-all")) {
    button.hidden = false;
    button.addEventListener("click", () => {
      const open = button.classList.toggle("opened");
      for (const details of all("details", button.closest(".group"))) details.open = open;
      button.textContent = open ? "Close all" : "Open all";
    });
  }

  let openedForPrint = [];
  addEventListener("beforeprint", () => {
    openedForPrint = all("details.printed:not([open])");
    for (const details of openedForPrint) details.open = true;
  });
  addEventListener("afterprint", () => {
    for (const details of openedForPrint) details.open = false;
  });
}
