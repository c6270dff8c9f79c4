// Pins a portfolio, by a click in a chart or from a table of points, and shows all that it holds.
"use strict";

// The room that a weight takes beside its name.
const WEIGHT_CHARACTERS = 9;

const ROW_KEYS = {
  ArrowUp: row => row.previousElementSibling,
  ArrowDown: row => row.nextElementSibling,
  Home: row => row.parentElement.firstElementChild,
  End: row => row.parentElement.lastElementChild,
};

// A table is one stop for the Tab key, and the arrows move within it.
function moveInTable(event) {
  const from = event.target.closest("[data-pin]");
  const to = from && ROW_KEYS[event.key]?.(from.closest("tr"))?.querySelector("[data-pin]");
  if (to) {
    event.preventDefault();
    from.tabIndex = -1;
    to.tabIndex = 0;
    to.focus();
  }
}

class Pins {
  #portfolio = null;
  #opener = null;

  constructor(section, figures) {
    this.section = section;
    this.figures = figures.filter(figure => section.contains(figure.node));
    this.data = JSON.parse(section.querySelector(":scope > script").textContent);
    this.panel = section.querySelector(".pinned");
    this.status = this.panel.querySelector("[role=status]");
    section.addEventListener("pin", event => this.#pin(event.detail, event.target, null));
    section.addEventListener("click", event => this.#pinFromTable(event.target.closest("[data-pin]")));
    section.addEventListener("keydown", moveInTable);
    addEventListener("keydown", event => event.key === "Escape" && this.#unpin());
    this.panel.querySelector("[name=copy]").addEventListener("click", () => this.#copy());
    this.panel.querySelector("[name=save]").addEventListener("click", () => this.#save());
    this.panel.querySelector("[name=unpin]").addEventListener("click", () => this.#unpin());
  }

  #pinFromTable(button) {
    if (button) {
      this.#pin(Number(button.dataset.pin), button.closest(".table"), button);
    }
  }

  // The panel goes under the chart or table that was used, which stays where it is in the window.
  #pin(pin, source, opener) {
    const top = source.getBoundingClientRect().top;
    this.#portfolio = this.data.portfolios[pin];
    this.#opener = opener;
    this.#fillPanel();
    source.after(this.panel);
    this.panel.hidden = false;
    scrollBy(0, source.getBoundingClientRect().top - top);
    this.panel.querySelector(".actions").scrollIntoView({ block: "nearest" });
    this.#mark(pin);
  }

  #unpin() {
    if (!this.panel.hidden) {
      this.panel.hidden = true;
      this.#mark(null);
      this.#opener?.focus();
    }
  }

  #mark(pin) {
    for (const figure of this.figures) {
      figure.markPin(pin);
    }
    for (const button of this.section.querySelectorAll("[data-pin]")) {
      button.setAttribute("aria-pressed", Number(button.dataset.pin) === pin);
    }
  }

  #fillPanel() {
    const { title, figures, held, shown } = this.#portfolio;
    const holding = (asset, i) => {
      const item = element("li");
      item.append(element("span", this.data.assets[asset]), element("span", shown[i], "figure"));
      return item;
    };
    this.panel.querySelector("h3").textContent = title;
    this.panel.querySelector(".caption").textContent = figures;
    const longestName = held.reduce((longest, asset) => Math.max(longest, this.data.assets[asset].length), 0);
    const list = this.panel.querySelector(".holdings");
    list.replaceChildren(...held.map(holding));
    list.style.columnWidth = `${longestName + WEIGHT_CHARACTERS}ch`;
    this.status.textContent = "";
  }

  async #copy() {
    try {
      await copyWeights(weightRows(this.data.fields, this.#portfolio));
      this.status.textContent = "Copied.";
    } catch {
      this.status.textContent = "The browser does not allow copying here. Save the weights instead.";
    }
  }

  #save() {
    saveWeights(weightRows(this.data.fields, this.#portfolio), this.#portfolio.file);
  }
}
