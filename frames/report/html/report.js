// Swaps the explorer's ready-made drawings, and shows the values at the station nearest to the pointer.
"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("readout").textContent);
const form = document.querySelector("#explorer form");
const tip = byId("tip");
const pointer = document.createElementNS(document.querySelector("svg").namespaceURI, "path");
const PLAN_REACH = 30, SUPPORT_REACH = 6, BEAM_PULL = 3; // In a drawing's own units.

function show() {
  const loading = form.loading.value;
  const shown = { plan: `${loading}-${form.quantity.value}`, line: `${loading}-${form.line.value}`, spans: loading };
  for (const [place, key] of Object.entries(shown)) {
    const template = byId(`${place}-${key}`);
    byId(place).replaceChildren(...(template ? [template.content.cloneNode(true)] : []));
  }
  byId("plan").style.setProperty("--zoom", form.zoom.value);
}

function unpacked([power, values], i) {
  return (values[i] * 10 ** power).toFixed(Math.max(-power, 0)).replace("-", "−");
}

function nearest(count, distance) {
  let best = { index: -1, distance: Infinity };
  for (let index = 0; index < count; index++) {
    const own = distance(index);
    if (own < best.distance) best = { index, distance: own };
  }
  return best;
}

// The sample, and the support if there is one, that an event points at; null if there is none.
function pointedAt(event) {
  const svg = event.target.closest?.("svg[data-kind], svg[data-line]");
  if (!svg) return null;
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  if (svg.dataset.line) {
    const line = data.lines[svg.dataset.line];
    const { index } = nearest(line.x.length, (i) => Math.abs(line.x[i] - at.x));
    return { svg, sample: line.samples[index], support: -1, mark: `M${line.x[index]} 20v74` };
  }
  const [xs, ys] = data.points;
  const away = (i) => Math.hypot(xs[i] / 10 - at.x, ys[i] / 10 - at.y) - BEAM_PULL * data.beam[data.member[i]];
  const { index, distance } = nearest(xs.length, away);
  if (distance > PLAN_REACH) return null;
  const support = nearest(data.supports.length, (i) => Math.hypot(data.supports[i][1] - at.x, data.supports[i][2] - at.y));
  const mark = `M${xs[index] / 10 - 4} ${ys[index] / 10}a4 4 0 1 0 8 0a4 4 0 1 0 -8 0`;
  return { svg, sample: index, support: support.distance < SUPPORT_REACH ? support.index : -1, mark };
}

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function describe({ svg, sample, support }) {
  const [member, span, section] = data.members[data.member[sample]];
  const place = `member ${member} at ${unpacked(data.along, sample)} ${data.units.length}`;
  const loading = data.loadings[svg.dataset.loading];
  const values = element("table", "");
  const add = (label, lists, i, unit) => {
    const figures = lists.map((list) => unpacked(list, i)).join(" to ");
    values.insertRow().append(element("td", label), element("td", figures, "n"), element("td", unit));
  };
  loading?.rows.forEach((lists, row) => {
    const [label, unit] = data.rows[row];
    const remark = loading.partial.includes(row) ? ", at one position" : "";
    if (row === 0 || lists.some((list) => list[1][sample])) add(label + remark, lists, sample, unit);
  });
  if (loading && support >= 0) add(`Reaction ${data.supports[support][0]}`, loading.reactions, support, data.units.force);
  const details = [place, data.sections[section], loading?.name].filter(Boolean).join(" · ");
  tip.replaceChildren(element("b", data.spans[span] || `member ${member}`), element("p", details, "note"), values);
}

function point(event) {
  const found = pointedAt(event);
  tip.hidden = !found;
  if (!found) return pointer.remove();
  describe(found);
  pointer.setAttribute("class", "pointer screen");
  pointer.setAttribute("d", found.mark);
  if (pointer.parentNode !== found.svg) found.svg.append(pointer);
  const left = event.clientX + 18 + tip.offsetWidth < innerWidth ? event.clientX + 18 : event.clientX - 18 - tip.offsetWidth;
  tip.style.left = `${Math.max(left, 0)}px`;
  tip.style.top = `${Math.max(Math.min(event.clientY + 12, innerHeight - tip.offsetHeight), 0)}px`;
}

byId("plan").addEventListener("click", (event) => {
  const found = pointedAt(event);
  const line = found ? data.lines.findIndex((one) => one.samples.includes(found.sample)) : -1;
  if (line >= 0) {
    form.line.value = line;
    byId("line").replaceChildren(byId(`line-${form.loading.value}-${line}`).content.cloneNode(true));
  }
});
document.addEventListener("pointermove", point);
document.addEventListener("pointerdown", point);
document.addEventListener("scroll", () => (tip.hidden = true), true);
form.addEventListener("change", show);
byId("explorer").hidden = false;
show();
