"use strict";
// Draws each chart when it first shows, and again when its width changes.
(() => {
  const PRINTED_WIDTH = 680;
  const NARROW = 520;
  const shown = () => [...document.querySelectorAll(".chart")].filter((chart) => chart.offsetWidth > 0);

  function draw(chart, width) {
    if (chart.drawnAt === width) return;
    chart.drawnAt = width;
    const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
    layout.width = width;
    if (width < NARROW) fitPhone(data, layout);
    Plotly.react(chart, data, layout, {
      displaylogo: false,
      displayModeBar: layout.xaxis.type === "date" ? "hover" : false,
      modeBarButtons: [["resetScale2d"]],
    });
  }

  function fitPhone(data, layout) {
    layout.font.size = 10;
    layout.dragmode = false; // so that a finger scrolls the page
    if (layout.showlegend) layout.height += 14 * data.length;
    layout.yaxis.ticktext &&= layout.yaxis.ticktext.map(inTwoLines);
  }

  function inTwoLines(label) {
    const fromMiddle = (space) => Math.abs(space.index - label.length / 2);
    const [space] = [...label.matchAll(/ /g)].sort((a, b) => fromMiddle(a) - fromMiddle(b));
    return space && label.length > 16 ? label.slice(0, space.index) + "<br>" + label.slice(space.index + 1) : label;
  }

  const drawAll = () => shown().forEach((chart) => draw(chart, chart.offsetWidth));

  for (const select of document.querySelectorAll(".choice > label > select")) {
    select.addEventListener("change", () => {
      const options = select.closest(".choice").querySelectorAll(":scope > .option");
      options.forEach((option, index) => (option.hidden = index !== select.selectedIndex));
      drawAll();
    });
  }
  document.querySelectorAll("details").forEach((details) => details.addEventListener("toggle", drawAll));
  let printing = false;
  addEventListener("resize", () => printing || drawAll());
  addEventListener("beforeprint", () => {
    printing = true;
    shown().forEach((chart) => draw(chart, PRINTED_WIDTH));
  });
  addEventListener("afterprint", () => {
    printing = false;
    drawAll();
  });
  drawAll();
})();
