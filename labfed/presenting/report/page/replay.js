"use strict";
// The diagram of the federation, and one week of it in motion. Names go in only through textContent.
(() => {
  const root = document.getElementById("replay");
  if (!root) return;
  const data = JSON.parse(root.querySelector("script").textContent);
  const [button, slider, clock] = root.querySelectorAll(".controls > *");
  const FRAMES_A_SECOND = 12;
  const WIDTH = 420;
  const updates = []; // each takes the frame to show

  function add(parent, tag, attributes = {}, text = "") {
    const inPicture = tag === "svg" || parent instanceof SVGElement;
    const child = inPicture ? document.createElementNS(SVG, tag) : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
    child.textContent = text;
    return parent.appendChild(child);
  }
  const SVG = "http://www.w3.org/2000/svg";
  const short = (name, most) => (name.length > most ? name.slice(0, most - 1) + "…" : name);
  const count = (counts, frame) => counts[Math.floor(frame)];

  function panel(title) {
    const made = add(root.querySelector(".panels"), "div");
    add(made, "h4", {}, title);
    return made;
  }

  function diagram() {
    const layers = [];
    for (const node of data.nodes) (layers[node.layer] ??= []).push(node);
    const width = Math.max(WIDTH, 125 * Math.max(...layers.map((layer) => layer.length)));
    const svg = add(panel("The units, and the specimens inside each"), "svg", {
      viewBox: `0 0 ${width} ${130 * layers.length - 60}`,
    });
    const head = add(svg, "marker", { id: "head", viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 9, markerHeight: 9, markerUnits: "userSpaceOnUse", orient: "auto" });
    add(head, "path", { d: "M0 0 8 4 0 8z", fill: "#55616d" });
    layers.forEach((layer, row) =>
      layer.forEach((node, place) => Object.assign(node, { x: (width * (place + 0.5)) / layer.length, y: 35 + 130 * row })),
    );
    const named = new Map(data.nodes.map((node) => [node.name, node]));
    const labels = data.links.map((link) => arrow(svg, link, named.get(link.from), named.get(link.to), width));
    labels.filter(Boolean).forEach(([x, y, text]) => add(svg, "text", { x, y, class: "halo" }, text));
    for (const node of data.nodes) {
      const { x, y } = node;
      const holds = node.inside.some(Boolean);
      add(svg, "rect", { x: x - 56, y: y - 26, width: 112, height: 52, rx: 6, fill: "#edf5fb", stroke: "#0072b2" });
      add(svg, "text", { x, y: y - (holds ? 9 : 2), "font-weight": "bold" }, short(node.name, 15));
      add(svg, "text", { x, y: y + (holds ? 5 : 13), "font-size": 10 }, short(node.unit, 19));
      const inside = add(svg, "text", { x, y: y + 20 });
      if (holds) updates.push((frame) => (inside.textContent = count(node.inside, frame).toLocaleString("en") + " inside"));
    }
  }

  function arrow(svg, link, from, to, width) {
    const down = Math.sign(to.y - from.y) || 1;
    const outward = (from.x + to.x) / 2 > width / 2 ? 1 : -1;
    const lean = (Math.sign(to.x - from.x) * 18) || 0;
    const aside = link.back ? 14 * outward : 0;
    const [x1, y1] = [from.x + lean + aside, from.y + 26 * down];
    const [x2, y2] = [to.x - lean + aside, to.y - 27 * (to.y === from.y ? -1 : down)];
    // A link that skips a row bows outward, round whatever stands in that row.
    const inTheWay = data.nodes.find((node) => (node.y - from.y) * (node.y - to.y) < 0 && Math.abs(node.x - (x1 + x2) / 2) < 70);
    const bow = inTheWay ? 2 * (inTheWay.x + (link.back ? 88 : 72) * outward - (x1 + x2) / 2) : 0;
    const [cx, cy] = [(x1 + x2) / 2 + bow, (y1 + y2) / 2 + (to.y === from.y ? 40 : 0)];
    add(svg, "path", {
      d: `M${x1} ${y1}Q${cx} ${cy} ${x2} ${y2}`,
      fill: "none",
      stroke: link.back ? "#8c96a0" : "#55616d",
      "stroke-width": link.back ? 1 : 1.6,
      "stroke-dasharray": link.back ? "4 3" : "none",
      "marker-end": "url(#head)",
    });
    return !link.back && [(x1 + 2 * cx + x2) / 4, (y1 + 2 * cy + y2) / 4 + 4, link.count.toLocaleString("en")];
  }

  function map({ federate, places, waiting, movers }) {
    const what = waiting.some(Boolean) ? "on the move, and specimens waiting" : "on the move";
    const made = panel(`${federate}: ${what}`);
    const svg = add(made, "svg", { viewBox: `0 0 ${WIDTH} 320` });
    add(made, "p", { class: "note" }, "Not to scale. Each orange marker is a van or a person, with any specimens on board.");
    const at = places.map((_, place) => {
      const angle = (2 * Math.PI * place) / places.length;
      return [WIDTH / 2 + 150 * Math.sin(angle), 160 - 120 * Math.cos(angle)];
    });
    const ways = new Set(movers.flat().map(([, , from, to]) => `M${at[Math.min(from, to)]}L${at[Math.max(from, to)]}`));
    add(svg, "path", { d: [...ways].join(""), stroke: "#d3d9df", "stroke-width": ways.size > 30 ? 0.7 : 2 });
    places.forEach((name, place) => {
      const [x, y] = at[place];
      add(svg, "circle", { cx: x, cy: y, r: 13, fill: "#edf5fb", stroke: "#0072b2" });
      add(svg, "text", { x, y: y + (y < 160 ? -19 : 28), class: "halo" }, short(name, 18));
      const number = add(svg, "text", { x, y: y + 4 });
      if (waiting[place]) updates.push((frame) => (number.textContent = count(waiting[place], frame)));
    });
    movers.forEach((moves, index) => {
      const marker = add(svg, "g", { class: "mover" });
      add(marker, "rect", { x: -11, y: -7, width: 22, height: 14, rx: 4, fill: "#e69f00", stroke: "white" });
      const load = add(marker, "text", { y: 4, "font-size": 10 });
      updates.push((frame) => {
        const [start, end, from, to, onBoard] = moves.findLast((move) => move[0] <= frame) ?? moves[0];
        const along = Math.max(0, Math.min(1, (frame - start) / (end - start || 1)));
        const moving = along > 0 && along < 1;
        const [x, y] = [0, 1].map((axis) => at[from][axis] + along * (at[to][axis] - at[from][axis]));
        // Those who stand still are set beside their place, so that they hide neither it nor each other.
        marker.setAttribute("transform", `translate(${x + (moving ? 0 : 26 + 4 * (index % 6))} ${y + (moving ? 0 : 4 * (index % 6) - 4)})`);
        load.textContent = moving ? (onBoard ?? "") : "";
      });
    });
  }

  function stages(federate) {
    const own = data.stages.filter((stage) => stage.federate === federate);
    const most = Math.max(...own.map((stage) => Math.max(...stage.inside)));
    const made = panel(`${federate}: specimens in each stage`);
    for (const stage of own) {
      const row = add(made, "div", { class: "stage" });
      add(row, "span", { title: stage.stage }, stage.stage);
      const bar = add(add(row, "div"), "div", { class: "bar" });
      const number = add(row, "span");
      updates.push((frame) => {
        bar.style.width = (100 * count(stage.inside, frame)) / most + "%";
        number.textContent = count(stage.inside, frame).toLocaleString("en");
      });
    }
  }

  function show(frame) {
    slider.value = frame;
    const time = new Date(data.start + frame * data.step);
    const parts = { timeZone: "UTC", weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" };
    clock.textContent = time.toLocaleString("en-GB", parts).replaceAll(",", "");
    updates.forEach((update) => update(frame));
  }

  let request = null;
  function pause() {
    cancelAnimationFrame(request);
    request = null;
    button.textContent = "Play";
  }
  function play() {
    button.textContent = "Pause";
    if (+slider.value >= data.frames) show(0);
    let last = null;
    const tick = (now) => {
      show(Math.min(data.frames, +slider.value + (Math.min(now - (last ?? now), 200) * FRAMES_A_SECOND) / 1000));
      last = now;
      if (+slider.value >= data.frames) pause();
      else request = requestAnimationFrame(tick);
    };
    request = requestAnimationFrame(tick);
  }

  diagram();
  data.maps.forEach(map);
  new Set(data.stages.map((stage) => stage.federate)).forEach(stages);
  button.addEventListener("click", () => (request === null ? play() : pause()));
  slider.addEventListener("input", () => show(+slider.value));
  // Opens on the first morning, where there is something to see, and to print.
  show(Math.min(data.frames / 2, (11 * 3600000) / data.step));
})();
