// The one hover box of the page. Unlike plotly's own, it wraps its text and stays within the window.
"use strict";

const TOOLTIP_OFFSET = 14;
const WINDOW_MARGIN = 4;

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

const tooltip = document.body.appendChild(element("div", "", "hovertext"));

// Where a box starts along one side of the window: after the pointer if it fits, and else before it.
function startBeside(pointer, size, room) {
  const after = pointer + TOOLTIP_OFFSET;
  const before = pointer - TOOLTIP_OFFSET - size;
  return after + size <= room - WINDOW_MARGIN ? after : Math.max(before, WINDOW_MARGIN);
}

function showTooltip(text, colour, pointer, hint = "") {
  tooltip.replaceChildren(...text.split("\n").map(each => element("div", each, "line")), element("div", hint, "hint"));
  tooltip.style.borderColor = colour;
  const { clientWidth, clientHeight } = document.documentElement;
  const left = startBeside(pointer.clientX, tooltip.offsetWidth, clientWidth);
  const top = startBeside(pointer.clientY, tooltip.offsetHeight, clientHeight);
  tooltip.style.translate = `${left}px ${top}px`;
}

// The style sheet hides an empty box.
function hideTooltip() {
  tooltip.replaceChildren();
}

// Shows the text of the period under the pointer. The nearest point would be the next period's for half of the way.
function showPeriod(plot, series, pointer) {
  const area = plot.querySelector(".nsewdrag").getBoundingClientRect();
  const inside =
    pointer.clientX >= area.left &&
    pointer.clientX <= area.right &&
    pointer.clientY >= area.top &&
    pointer.clientY <= area.bottom;
  const x = plot._fullLayout.xaxis.p2c(pointer.clientX - area.left);
  const text = inside && series.hover[series.x.findLastIndex(start => start < x)];
  if (text) {
    showTooltip(text, series.colour, pointer);
  } else {
    hideTooltip();
  }
}

addEventListener("scroll", hideTooltip);
addEventListener("pointerdown", hideTooltip, { capture: true });
addEventListener("keydown", event => event.key === "Escape" && hideTooltip());
