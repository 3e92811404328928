
"use strict";
const folded = [];
addEventListener("beforeprint", () => {
  folded.push(...document.querySelectorAll("details:not([open])"));
  folded.forEach(part => { part.open = true; });
});
addEventListener("afterprint", () => folded.splice(0).forEach(part => { part.open = false; }));

const replay = document.getElementById("replay");
if (replay) {
  const shots = JSON.parse(replay.dataset.shots);
  const futures = JSON.parse(replay.dataset.futures || "[]");
  const area = replay.querySelector("svg svg");
  const stage = area.appendChild(document.createElementNS(area.namespaceURI, "g"));
  const button = replay.querySelector("button");
  const slider = replay.querySelector("input");
  let timer = 0;

  const shape = (tag, attributes) => {
    const element = document.createElementNS(stage.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    return element;
  };
  const draw = () => {
    const numbers = shots[slider.value];
    const shapes = (futures[slider.value] || []).map(([opacity, width, ...points]) =>
      shape("polyline", {opacity, "stroke-width": width, points: points.join(" ")}));
    for (let at = 0; at < numbers.length; at += 7) {
      const [x, y, toX, toY, radius, trueX, trueY] = numbers.slice(at, at + 7);
      shapes.push(
        shape("circle", {class: "radius", cx: toX, cy: toY, r: radius}),
        shape("path", {class: "forecast", d: ["M", x, y, "L", toX, toY, "m0 -3.5l3.5 3.5l-3.5 3.5l-3.5 -3.5z"].join(" ")}),
        shape("path", {class: "truth", d: ["M", trueX - 3, trueY - 3, "l6 6m0 -6l-6 6"].join(" ")}),
        shape("circle", {class: "person", cx: x, cy: y, r: 3}));
    }
    stage.replaceChildren(...shapes);
  };
  const play = on => {
    clearInterval(timer);
    timer = on ? setInterval(() => {
      slider.value = (Number(slider.value) + 1) % shots.length;
      draw();
    }, Math.min(500, replay.dataset.millis)) : 0;
    button.textContent = on ? "Pause" : "Play";
  };
  button.addEventListener("click", () => play(!timer));
  slider.addEventListener("input", () => { play(false); draw(); });
  slider.value = Math.floor(shots.length / 2);
  draw();
  play(shots.length > 1 && !matchMedia("(prefers-reduced-motion: reduce)").matches);
}
