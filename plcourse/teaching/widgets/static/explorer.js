// The front end of an explorer. Its pictures come from a kernel, or from the site's frames.
// The site's part fetches nothing but scripts and images, so it works from file:// as well.
"use strict";

const SWEEP_MS = 8000;

// `source(state, stage, width)` promises a frame: {readout, idle, axes, paint(images)}.
// A state holds a number for each slider, a position for each choice, and the seed.
function plxRun(root, source) {
  const { controls, stages, samples } = JSON.parse(root.dataset.spec);
  const form = root.querySelector("form");
  const images = [...root.querySelectorAll(".plx-panels :is(img, canvas)")];
  const readout = root.querySelector(".plx-readout");
  const sliders = controls.filter((control) => control.values);
  const linked = Boolean(root.closest(".plx-full"));
  const state = { seed: 0, ...Object.fromEntries(controls.map((c) => [c.name, c.start])) };
  let axes = JSON.parse(root.dataset.axes);
  let version = 0;
  let busy = null;
  let playing = null;

  const part = (control, selector) => form.querySelector(`[data-control="${control.name}"] ${selector}`);
  const nearest = ({ values }, x) =>
    values.reduce((best, value, i) => (Math.abs(value - x) < Math.abs(values[best] - x) ? i : best), 0);

  function set(control, x) {
    const { name, values, texts, free } = control;
    if (!values) {
      state[name] = x;
      form.elements[name].value = x;
      return;
    }
    const at = nearest(control, x);
    state[name] = free ? Math.min(Math.max(x, values[0]), values.at(-1)) : values[at];
    const text = state[name] === values[at] ? texts[at] : String(state[name]);
    part(control, "[type=range]").value = at;
    part(control, "[type=range]").setAttribute("aria-valuetext", text);
    part(control, ".plx-value").value = text;
  }

  const ask = (stage) => source({ ...state }, stage, pictureBox(images[0]).width * devicePixelRatio || 0);

  // One frame is asked for at a time, and the next is the newest, so a fast drag queues nothing
  // and a change abandons the replicates of the state before.
  async function draw() {
    for (let stage = 0, drawn; stage <= stages; ) {
      if (drawn !== version) [drawn, stage] = [version, playing ? stages : 0];
      const frame = await ask(stage);
      frame.paint(images);
      readout.textContent = frame.readout;
      root.dataset.shown = `${drawn}:${stage}`;
      axes = frame.axes;
      for (const control of controls) {
        const inputs = form.querySelectorAll(`[data-control="${control.name}"] :is(input, button)`);
        for (const input of inputs) input.disabled = frame.idle.includes(control.name);
      }
      stage = drawn === version ? stage + 1 : 0;
    }
    if (linked) history.replaceState(null, "", `#${new URLSearchParams(address())}`);
  }

  function update() {
    version += 1;
    root.setAttribute("aria-busy", "true");
    busy ??= draw()
      .catch((error) => { readout.textContent = error.message; stop(); })
      .finally(() => { busy = null; root.removeAttribute("aria-busy"); });
    return busy;
  }

  const address = () => [
    ...controls.map(({ name, words }) => [name, words ? words[state[name]] : state[name]]),
    ...(state.seed ? [["seed", state.seed]] : []),
  ];

  function follow() {
    const given = new URLSearchParams(location.hash.slice(1));
    for (const control of controls.filter(({ name }) => given.has(name))) {
      const text = given.get(control.name);
      const x = control.words ? control.words.indexOf(text) : parseFloat(text);
      if (control.words ? x >= 0 : Number.isFinite(x)) set(control, x);
    }
    state.seed = Math.abs(parseInt(given.get("seed"), 10) || 0) % (samples || 2 ** 31);
    update();
  }

  function stop() {
    playing = null;
    for (const button of form.querySelectorAll(".plx-play")) button.setAttribute("aria-pressed", "false");
  }

  async function play(control, button) {
    const wasPlaying = playing?.control === control;
    stop();
    if (wasPlaying) return;
    const turn = (playing = { control });
    const { values } = control;
    button.setAttribute("aria-pressed", "true");
    const from = (nearest(control, state[control.name]) + 1) % values.length;
    for (let at = from; at < values.length && playing === turn && root.isConnected; at += 1) {
      set(control, values[at]);
      await Promise.all([update(), new Promise((done) => setTimeout(done, SWEEP_MS / values.length))]);
    }
    if (playing === turn) stop();
  }

  function typed(control, text) {
    const marked = control.values.at(-1) < 1000 ? text.replace(",", ".") : text.replace(/[,\s]/g, "");
    const x = parseFloat(marked.replace("−", "-").replace(/^[^\d.-]+/, ""));
    const isWhole = control.values.every(Number.isInteger);
    set(control, Number.isFinite(x) ? (isWhole ? Math.round(x) : x) : state[control.name]);
  }

  // Full screen, a picture is centred in a box of another shape.
  function pictureBox(image) {
    const box = image.getBoundingClientRect();
    const shape = image.getAttribute("width") / image.getAttribute("height");
    const width = Math.min(box.width, box.height * shape);
    const height = width / shape;
    return { width, height, left: box.left + (box.width - width) / 2, top: box.top + (box.height - height) / 2 };
  }

  function dragged(control, panel, event) {
    const box = pictureBox(images[panel]);
    const shares = [(event.clientX - box.left) / box.width, 1 - (event.clientY - box.top) / box.height];
    const [x, y] = axes[panel].map(([start, end, low, high, isLog], i) => {
      const along = (shares[i] - start) / (end - start);
      return isLog ? low * (high / low) ** along : low + (high - low) * along;
    });
    const value = control.drag[panel] === "x" ? x : 1 - Math.log(y) / Math.log(Math.max(x, 1.05));
    const step = control.values[nearest(control, value)];
    if (step === state[control.name]) return;
    stop();
    set(control, step);
    update();
  }

  for (const control of sliders) {
    const button = part(control, ".plx-play");
    button.addEventListener("click", () => play(control, button));
    part(control, "[type=range]").addEventListener("input", ({ target }) => {
      stop();
      set(control, control.values[target.value]);
      update();
    });
    part(control, ".plx-value").addEventListener("change", ({ target }) => {
      stop();
      typed(control, target.value);
      update();
    });
    for (const [panel, rule] of Object.entries(control.drag)) {
      const image = images[panel];
      image.classList.add(`plx-drag-${rule}`);
      image.draggable = false;
      image.addEventListener("pointerdown", (event) => {
        image.setPointerCapture(event.pointerId);
        if (event.pointerType !== "touch") dragged(control, panel, event);  // a finger may be scrolling
      });
      for (const type of ["pointermove", "pointerup"]) {
        image.addEventListener(type, (event) => image.hasPointerCapture(event.pointerId) && dragged(control, panel, event));
      }
    }
  }
  form.addEventListener("input", ({ target }) => {
    if (target.type !== "radio") return;
    state[target.name] = Number(target.value);
    update();
  });
  form.querySelector(".plx-sample")?.addEventListener("click", () => {
    state.seed = (state.seed + 1) % (samples || 2 ** 31);
    update();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  // The book's theme and the slides turn the page on the arrow keys, and JupyterLab takes digits.
  form.dataset.lmSuppressShortcuts = "true";
  form.addEventListener("keydown", (event) => event.key !== "Tab" && event.key !== "Escape" && event.stopPropagation());
  for (const input of form.elements) input.disabled = JSON.parse(root.dataset.idle).includes(input.closest("[data-control]")?.dataset.control);
  for (const control of sliders) set(control, state[control.name]);
  if (linked) {
    addEventListener("hashchange", follow);
    if (location.hash) follow();
  }
  return { state, update, ask };
}

// Applies what `changes` in live.py wrote to the pixels, and returns them.
function plxChanged(pixels, bytes) {
  const runs = new DataView(bytes.buffer ?? bytes, bytes.byteOffset, bytes.byteLength);
  for (let read = 0, at = 0; read < runs.byteLength; read += 4) {
    const run = runs.getUint32(read, true);
    const change = run & 0xffffff;
    const end = at + (run >>> 24) + 1;
    if (change) for (; at < end; at += 1) pixels[at] ^= change;
    at = end;
  }
  return pixels;
}

function plxFromKernel({ model, el }) {
  el.innerHTML = model.get("html");
  const root = el.querySelector(".plx");
  for (const image of root.querySelectorAll(".plx-panels img")) {
    const canvas = document.createElement("canvas");
    for (const side of ["width", "height"]) canvas[side] = image.getAttribute(side);
    if (image.alt) Object.assign(canvas, { role: "img", ariaLabel: image.alt });
    image.replaceWith(canvas);
    image.decode().then(() => root.dataset.shown || canvas.getContext("2d").drawImage(image, 0, 0));
  }
  const waiting = new Map();
  const receive = (reply, buffers) => {
    waiting.get(reply.id)?.([reply, buffers]);  // or it is for another view of this explorer
    waiting.delete(reply.id);
  };
  model.on("msg:custom", receive);

  let latest = {};  // the backdrops, which the kernel sends only when they are new
  const { update, ask } = plxRun(root, async (state, stage, width) => {
    const id = Math.random();
    let held = latest;
    model.send({ id, state, stage, width, full: Boolean(root.closest(".plx-full")), stamp: held.stamp });
    const [{ error, stamp, sizes, ...frame }, buffers] = await new Promise((done) => waiting.set(id, done));
    if (error) throw new Error(error);
    if (stamp !== held.stamp) {
      const black = ([across, down]) => new Uint32Array(across * down).fill(0xff000000);
      latest = held = { stamp, backdrops: sizes.map((size, i) => plxChanged(black(size), buffers[sizes.length + i])) };
    }
    const paint = (canvases) => sizes.forEach(([across, down], i) => {
      const { buffer } = plxChanged(held.backdrops[i].slice(), buffers[i]);
      if (canvases[i].width !== across) Object.assign(canvases[i], { width: across, height: down });
      canvases[i].getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(buffer), across), 0, 0);
    });
    return { ...frame, paint };
  });
  // Have the axes drawn at this size while the hand is still on its way to a control.
  for (const type of ["pointerenter", "focusin"]) {
    root.addEventListener(type, () => latest.stamp || ask(0).catch(() => {}), { once: true });
  }

  const enlarge = root.querySelector(".plx-enlarge");
  enlarge?.addEventListener("click", () => (document.fullscreenElement ? document.exitFullscreen() : el.requestFullscreen()));
  el.addEventListener("fullscreenchange", () => {
    const isFull = el.firstElementChild.classList.toggle("plx-full", document.fullscreenElement === el);
    enlarge.textContent = isFull ? "Exit full screen" : "Full screen";
  });
  let pause;
  const resizing = new ResizeObserver(() => {  // draw again, at the screen's resolution
    clearTimeout(pause);
    if (root.closest(".plx-full")) pause = setTimeout(update, 100);
  });
  resizing.observe(root);
  return () => { resizing.disconnect(); model.off("msg:custom", receive); };
}

function plxFromFrames(root, folder, { frames, axes }) {
  const { controls } = JSON.parse(root.dataset.spec);
  const address = (file) => `${folder}${file}.webp`;
  const loaded = new Map();
  const positions = (state) => controls.map(({ name, values }) => (values ? values.indexOf(state[name]) : state[name]));
  const frameAt = (at, seed) => frames[at.reduce((row, position, i) => row * controls[i].texts.length + position, seed)];

  const load = ([, panels]) => Promise.all(panels.flat().map((file) => {
    if (!loaded.has(file)) {
      const image = Object.assign(new Image(), { src: address(file) });
      loaded.set(file, new Promise((resolve, reject) => {
        image.onload = resolve;
        image.onerror = () => {
          loaded.delete(file);
          reject(new Error("This picture did not load. Check the connection and try again."));
        };
      }));
    }
    return loaded.get(file);
  }));

  function loadNeighbours(state) {
    const at = positions(state);
    controls.forEach(({ texts }, i) => {
      for (const near of [at[i] - 2, at[i] - 1, at[i] + 1, at[i] + 2]) {
        const moved = at.map((position, k) => (k === i ? near : position));
        if (near in texts) load(frameAt(moved, state.seed)).catch(() => {});
      }
    });
  }

  const { state } = plxRun(root, async (wanted) => {
    const frame = frameAt(positions(wanted), wanted.seed);
    const [readout, panels, idle] = frame;
    await load(frame);
    loadNeighbours(wanted);
    const paint = (images) => panels.forEach(([backdrop, overlay], i) => {
      images[i].style.backgroundImage = `url("${address(backdrop)}")`;
      images[i].src = address(overlay);
    });
    return { readout, idle, paint, axes: panels.map(([backdrop]) => axes[backdrop]) };
  });
  for (const type of ["pointerenter", "focusin"]) root.querySelector("form").addEventListener(type, () => loadNeighbours(state));
  // An unseen copy of the longest readout holds its place, so nothing jumps under a finger.
  root.querySelector(".plx-words").dataset.longest =
    frames.reduce((longest, [words]) => (words.length > longest.length ? words : longest), "");
}

// In a kernel's page this file is a module, which has no current script.
for (const root of document.currentScript ? document.querySelectorAll("[data-explorer]:has(input)") : []) {
  const folder = new URL(`${root.dataset.explorer}/`, document.currentScript.src).href;
  const script = Object.assign(document.createElement("script"), { src: `${folder}frames.js` });
  script.receive = (index) => plxFromFrames(root, folder, index);
  document.head.append(script);
  if (!root.closest(".plx-full")) {
    const link = { className: "plx-enlarge", href: `${folder}index.html`, text: "Full screen" };
    root.querySelector(".plx-head").prepend(Object.assign(document.createElement("a"), link));
  }
}
