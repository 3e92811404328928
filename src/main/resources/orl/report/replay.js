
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
  const stage = replay.querySelector("g");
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
    const shapes = [];
    for (let at = 0; at < numbers.length; at += 7) {
      const [x, y, toX, toY, radius, trueX, trueY] = numbers.slice(at, at + 7);
      shapes.push(
        shape("circle", {class: "radius", cx: toX, cy: toY, r: radius}),
        shape("path", {class: "forecast", d: ["M", x, y, "L", toX, toY, "m0 -6l6 6l-6 6l-6 -6z"].join(" ")}),
        shape("path", {class: "truth", d: ["M", trueX - 5, trueY - 5, "l10 10m0 -10l-10 10"].join(" ")}),
        shape("circle", {cx: x, cy: y, r: 5.5}));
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
