// The live picture of a curve: an anywidget module, and the script of an exported page.
// It decides nothing about the curve. The kernel proves and traces each frame, and this shows it.
// A spot is a point relative to a frame's window, which reaches from -1 to 1 on each axis.

/**
 * @typedef {{at: number, label: string, change: number | null}} Stop
 * @typedef {{name: string, stops: Stop[], start: number}} Slider
 * @typedef {{colour: string, spots: number[][]}} Line
 * @typedef {{spot: number[], name: string, coordinates: string[]}} Mark
 * @typedef {{svg: string, size: number[], area: number[][]}} Plane
 * @typedef {{label: string, ticks: [number, string][], length: number}} Axis
 * @typedef {{view: number[], axes: Axis[], title: string}} Space
 * @typedef {{window: string[][], lines: Line[], surfaces?: Line[], marks: Mark[], caption: string,
 *   exact: boolean, plane?: Plane, space?: Space}} Frame
 * @typedef {{viewer?: string, id: number, frame?: Frame, error?: string}} Reply
 * @typedef {{sliders: Slider[], home: string[][], frame: Frame, frames?: Record<string, Reply>}} Setup
 * @typedef {{shift: number[], scale: number}} Move A window, in the spots of the frame that is shown.
 * @typedef {{get(key: "setup"): Setup, send(message: object): void,
 *   on(event: string, listener: (reply: Reply) => void): void,
 *   off(event: string, listener: (reply: Reply) => void): void}} Model
 */

/** @type {Move} */
const STILL = { shift: [0, 0, 0], scale: 1 };
/** In pixels: how near the pointer must be to a marked point, or to the curve when zooming. */
const REACH = 12;
/** A frame is magnified at most this much before the next is waited for, so that it stays true to a pixel. */
const MOST_ZOOM = 16;
/** A slider snaps to a critical value within this share of its length. */
const SNAP = 0.012;
const CANVAS = [480, 440];

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {Element} parent @param {T} tag @param {string} style
 */
function add(parent, tag, style) {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return parent.appendChild(element);
}

/** @param {number[]} a @param {number[]} b */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @param {number[]} a @param {number[]} b @param {number} share */
const between = (a, b, share) => a.map((c, i) => c + share * (b[i] - c));
/** @param {number[]} spot @param {Move} move */
const moved = (spot, move) => spot.map((c, i) => (c - move.shift[i]) / move.scale);
/** A move, as seen from the frame that another move gave. @param {Move} move @param {Move} base */
const after = (move, base) => ({ shift: moved(move.shift, base), scale: move.scale / base.scale });

/**
 * The move from one window to another. Their ends are fractions, which may differ far beyond a float's digits.
 * @param {string[][]} from @param {string[][]} to @returns {Move}
 */
function moveBetween(from, to) {
  const move = { shift: [0, 0, 0], scale: 1 };
  from.forEach((side, axis) => {
    const ends = [...side, ...to[axis]].map((end) => `${end}/1`.split("/").map(BigInt));
    const common = ends.reduce((product, [, bottom]) => product * bottom, 1n);
    const [a, b, c, d] = ends.map(([top, bottom]) => (top * common) / bottom);
    const share = (/** @type {bigint} */ length) => Number((length << 60n) / (b - a)) / 2 ** 60;
    [move.shift[axis], move.scale] = [share(c + d - a - b), share(d - c)];
  });
  return move;
}

/**
 * A slider. The arrow keys go from stop to stop, and the pointer snaps to the critical ones.
 * @param {Element} parent @param {Slider} slider @param {(index: number) => void} change
 */
function addSlider(parent, { name, stops, start }, change) {
  const row = add(parent, "div", "display: flex; gap: 10px; align-items: center; margin: 4px 0");
  const track = add(row, "div", "position: relative; flex: 0 1 300px");
  const input = add(track, "input", "width: 100%; margin: 0 0 8px; padding: 0");
  const output = add(row, "output", "flex: 1; font-variant-numeric: tabular-nums");
  Object.assign(input, { type: "range", min: "0", max: "1", step: "any", ariaLabel: name });
  for (const { at, label } of stops.filter((stop) => stop.change !== null)) {
    const left = `left: calc(7px + ${at} * (100% - 16px))`;
    const mark = add(track, "span", `position: absolute; bottom: 0; width: 2px; height: 9px; background: #d55e00; ${left}`);
    Object.assign(mark, { className: "curvetop-critical", title: `${name} = ${label}` });
  }
  // The slider itself tells a screen reader its value.
  output.ariaHidden = "true";
  let current = start;
  const show = () => {
    const { at, label, change } = stops[current];
    input.value = String(at);
    input.ariaValueText = output.textContent = `${name} = ${label}${change === null ? "" : " (critical)"}`;
  };
  const choose = (/** @type {number} */ wanted) => {
    const before = current;
    current = Math.max(0, Math.min(stops.length - 1, wanted));
    show();
    if (current !== before) change(current);
  };
  input.addEventListener("input", () => {
    const gaps = stops.map((stop) => Math.abs(stop.at - input.valueAsNumber) - (stop.change === null ? 0 : SNAP));
    choose(gaps.indexOf(Math.min(...gaps)));
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    choose(current + step);
  });
  show();
}

/**
 * The rows that take a spot to the right, down, and toward the eye, in pixels.
 * @param {Space} space @param {number[]} angles The azimuth and the elevation, in degrees.
 */
function camera({ axes }, angles) {
  const [[sa, ca], [se, ce]] = angles.map((angle) => [Math.sin, Math.cos].map((f) => f((angle * Math.PI) / 180)));
  const scale = (CANVAS[1] / 2 - 12) / Math.hypot(...axes.map((axis) => axis.length));
  const rows = [[-sa, ca, 0], [se * ca, se * sa, -ce], [ce * ca, ce * sa, se]];
  return rows.map((row) => row.map((c, i) => c * axes[i].length * scale));
}

/** @param {number[][]} rows @param {number[]} spot */
const project = (rows, spot) => rows.map((row, k) => row.reduce((sum, c, i) => sum + c * spot[i], (CANVAS[k] ?? 0) / 2));

/**
 * The box with its ticks, the surfaces, and the curve from back to front, with a gap where it passes under.
 * @param {CanvasRenderingContext2D} pen @param {Frame} frame @param {Space} space
 * @param {number[][]} rows @param {Move} move
 */
function drawSpace(pen, frame, space, rows, move) {
  /** @param {number[][]} pixels @param {string} colour @param {number} width @param {CanvasLineCap} cap */
  const stroke = (pixels, colour, width, cap = "round") => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: cap });
    pen.beginPath();
    for (const [x, y] of pixels) pen.lineTo(x, y);
    pen.stroke();
  };
  Object.assign(pen, { fillStyle: "#222", font: "10px sans-serif", textAlign: "center", textBaseline: "middle" });
  pen.clearRect(0, 0, CANVAS[0], CANVAS[1]);
  pen.fillText(space.title, CANVAS[0] / 2, 8);
  space.axes.forEach(({ label, ticks }, axis) => {
    /** @param {number} at @param {number[]} sides */
    const on = (at, sides) => project(rows, [0, 1, 2].map((i) => (i === axis ? at : sides[(i - axis + 2) % 3])));
    const edges = [[-1, -1], [-1, 1], [1, -1], [1, 1]];
    const outward = (/** @type {number[]} */ sides) => (axis === 2 ? -on(0, sides)[0] : on(0, sides)[1]);
    const outer = edges.reduce((best, sides) => (outward(sides) > outward(best) ? sides : best));
    for (const sides of edges) stroke([on(-1, sides), on(1, sides)], sides === outer ? "#8c8c8c" : "#e6e6e6", 0.8);
    if (distance(on(-1, outer), on(1, outer)) < 60) return;
    for (const [at, text] of [...ticks, /** @type {[number, string]} */ ([NaN, label])]) {
      const [x, y] = on(at || 0, outer.map((side) => side * (Number.isNaN(at) ? 1.3 : 1.1)));
      pen.fillText(text, x, y);
    }
  });
  const pixel = (/** @type {number[]} */ spot) => project(rows, moved(spot, move));
  for (const { colour, spots } of frame.surfaces ?? []) stroke(spots.map(pixel), `${colour}40`, 0.6);
  const pieces = frame.lines.flatMap(({ colour, spots }) =>
    spots.slice(1).flatMap((spot, k) => {
      const [from, to] = [pixel(spots[k]), pixel(spot)];
      const count = Math.min(60, Math.ceil(distance(from, to) / 8) || 1);
      return Array.from({ length: count }, (_, i) => ({ colour, ends: [i, i + 1].map((n) => between(from, to, n / count)) }));
    }),
  );
  const height = (/** @type {{ends: number[][]}} */ { ends }) => (ends[0][2] + ends[1][2]) / CANVAS[1];
  for (const piece of pieces.sort((a, b) => height(a) - height(b))) {
    const width = Math.max(1, 2.2 + 1.4 * height(piece));
    if (distance(piece.ends[0], piece.ends[1]) > 1) stroke(piece.ends, "#fff", width + 5, "butt");
    stroke(piece.ends, piece.colour, width);
  }
  for (const [x, y] of frame.marks.map((mark) => pixel(mark.spot))) stroke([[x, y], [x + 0.01, y]], "#222", 7);
}

class Viewer {
  /** @param {Element} parent @param {Setup} setup @param {((message: object) => void) | null} send */
  constructor(parent, setup, send) {
    this.setup = setup;
    this.send = send;
    this.name = String(Math.random());
    this.frame = setup.frame;
    this.stops = setup.sliders.map((slider) => slider.start);
    this.angles = setup.frame.space?.view ?? [0, 0];
    /** What the user wants to see. */
    this.move = STILL;
    /** The number of the last request, and of the last that is settled. */
    this.asked = 0;
    this.answered = 0;
    /** The zoom that waits for the next frame. @type {{pixel: number[], factor: number} | null} */
    this.owed = null;
    /** The index of the marked point that is being described, or -1. */
    this.hovered = -1;

    this.root = add(parent, "div", "max-width: 560px");
    this.root.className = "curvetop-viewer";
    const box = add(this.root, "div", "position: relative; width: fit-content; max-width: 100%");
    this.stage = add(box, "div", "background: #fff; cursor: grab; touch-action: none; line-height: 0; user-select: none");
    const keys = "The arrow keys move it, + and - zoom, 0 resets it, and n names the next marked point.";
    Object.assign(this.stage, { tabIndex: 0, role: "application", ariaLabel: `A picture of a curve. ${keys}` });
    const card = "background: #fff; color: #222; border: 1px solid #8c8c8c; padding: 3px 6px; font-size: 12px";
    this.tip = add(box, "div", `position: absolute; pointer-events: none; white-space: pre-wrap; max-width: 260px; ${card}`);
    Object.assign(this.tip, { role: "tooltip", ariaLive: "polite", hidden: true });
    this.caption = add(this.root, "div", "margin: 4px 0; min-height: 1.3em");
    this.caption.role = "status";
    setup.sliders.forEach((slider, k) =>
      addSlider(this.root, slider, (index) => {
        this.stops[k] = index;
        this.ask();
      }),
    );
    this.listen();
    this.show(setup.frame);
  }

  /** @param {Frame} frame */
  show(frame) {
    this.frame = frame;
    this.caption.textContent = frame.caption;
    if (frame.plane) {
      const svg = new DOMParser().parseFromString(frame.plane.svg, "image/svg+xml").documentElement;
      svg.setAttribute("style", "max-width: 100%; height: auto");
      for (const path of svg.querySelectorAll("path")) path.setAttribute("vector-effect", "non-scaling-stroke");
      this.stage.replaceChildren(svg);
    } else if (!this.stage.querySelector("canvas")) {
      this.stage.replaceChildren();
      const canvas = add(this.stage, "canvas", `width: ${CANVAS[0]}px; max-width: 100%`);
      [canvas.width, canvas.height] = CANVAS.map((side) => 2 * side);
      canvas.getContext("2d")?.scale(2, 2);
    }
    this.draw();
  }

  draw() {
    const { plane, space } = this.frame;
    const pen = this.stage.querySelector("canvas")?.getContext("2d");
    if (plane) {
      const [origin, corner] = [this.pixel([0, 0, 0], STILL), this.pixel(this.move.shift, STILL)];
      const box = [0, 1].map((i) => corner[i] - origin[i] * this.move.scale);
      this.stage.firstElementChild?.setAttribute("viewBox", [...box, ...plane.size.map((side) => side * this.move.scale)].join(" "));
    } else if (space && pen) {
      drawSpace(pen, this.frame, space, camera(space, this.angles), this.move);
    }
    this.describe();
  }

  /** @param {number[]} spot */
  pixel(spot, move = this.move) {
    const { plane, space } = this.frame;
    const [x, y] = moved(spot, move);
    if (space) return project(camera(space, this.angles), moved(spot, move));
    const [[left, top], [right, bottom]] = plane?.area ?? [];
    return [left + ((1 + x) / 2) * (right - left), top + ((1 - y) / 2) * (bottom - top)];
  }

  /** The change of spots, at the present scale, that a step on the screen stands for. @param {number[]} step */
  across(step) {
    const origin = this.pixel([0, 0, 0], STILL);
    const columns = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map((unit) => this.pixel(unit, STILL).map((c, k) => c - origin[k]));
    const squared = (/** @type {number[]} */ column) => column.reduce((sum, c) => sum + c * c, 0) || Infinity;
    return columns.map((column) => (this.move.scale * (column[0] * step[0] + column[1] * step[1])) / squared(column));
  }

  /** The marked point near a pixel, or else the point of the curve. @param {number[]} pixel */
  anchor(pixel) {
    const near = this.frame.marks[this.markAt(pixel)]?.spot;
    let [best, least] = [near, near ? 0 : REACH];
    for (const { spots } of this.frame.lines) {
      const pixels = spots.map((spot) => this.pixel(spot));
      for (let k = 1; k < spots.length; k++) {
        const [a, b] = [pixels[k - 1], pixels[k]];
        const along = (pixel[0] - a[0]) * (b[0] - a[0]) + (pixel[1] - a[1]) * (b[1] - a[1]);
        const share = Math.max(0, Math.min(1, along / distance(a, b) ** 2 || 0));
        const gap = distance(between(a, b, share), pixel);
        if (gap < least) [best, least] = [between(spots[k - 1], spots[k], share), gap];
      }
    }
    return best;
  }

  /** @param {number[]} pixel */
  markAt(pixel) {
    const gaps = this.frame.marks.map((mark) => distance(this.pixel(mark.spot), pixel));
    return gaps.indexOf(Math.min(REACH, ...gaps));
  }

  /** Near the curve, a point of it stays under the pointer, so that no depth loses it. @param {number[]} pixel @param {number} factor */
  zoom(pixel, factor) {
    const wanted = this.move.scale * factor * (this.owed?.factor ?? 1);
    const scale = Math.max(wanted, 1 / (this.send ? MOST_ZOOM : 1000));
    this.owed = this.send && scale > wanted ? { pixel, factor: wanted / scale } : null;
    const centre = this.pixel([0, 0, 0], STILL);
    const offset = this.across([pixel[0] - centre[0], pixel[1] - centre[1]]);
    const anchor = (factor <= 1 && this.anchor(pixel)) || this.move.shift.map((c, i) => c + offset[i]);
    this.go({ shift: anchor.map((c, i) => c - (offset[i] * scale) / this.move.scale), scale });
  }

  /** A drag, or an arrow key. @param {number[]} step @param {boolean} pans Whether a space curve is not to turn. */
  drag(step, pans) {
    if (this.frame.space && !pans) {
      this.angles = [this.angles[0] - step[0] / 2, Math.max(-90, Math.min(90, this.angles[1] + step[1] / 2))];
      this.draw();
    } else {
      const across = this.across(step);
      this.go({ ...this.move, shift: this.move.shift.map((c, i) => c - across[i]) });
    }
  }

  /** @param {Move} move */
  go(move) {
    if (move.scale === this.move.scale && move.shift.every((c, i) => c === this.move.shift[i])) return;
    this.move = move;
    this.draw();
    if (this.send) this.ask();
  }

  reset() {
    [this.move, this.owed, this.angles] = [STILL, null, this.frame.space?.view ?? [0, 0]];
    this.frame = { ...this.frame, window: this.setup.home };
    this.answered = this.asked;
    this.ask();
  }

  ask(exact = false) {
    const id = ++this.asked;
    if (!this.send) return this.receive({ ...this.setup.frames?.[this.stops.join()], viewer: this.name, id });
    this.send({ viewer: this.name, id, stops: this.stops, window: this.frame.window, ...this.move, exact });
    setTimeout(() => {
      if (exact || id <= this.answered) return;
      this.setPending(true);
      this.caption.textContent = "computing…";
    }, 150);
  }

  /** @param {boolean} isPending */
  setPending(isPending) {
    this.root.ariaBusy = String(isPending);
    this.stage.style.opacity = isPending ? "0.4" : "";
  }

  /** @param {Reply} reply */
  receive({ viewer, id, frame, error }) {
    if (viewer !== this.name || id <= this.answered) return;
    this.answered = id;
    this.setPending(false);
    if (!frame) {
      this.stage.style.opacity = "0.4";
      this.caption.textContent = `No picture: ${error}`;
      return;
    }
    // Once all is answered, what is left of the move is only the kernel's rounding.
    this.move = this.send && id === this.asked ? STILL : after(this.move, moveBetween(this.frame.window, frame.window));
    this.show(frame);
    if (this.owed) this.zoom(this.owed.pixel, 1);
  }

  describe() {
    const mark = this.frame.marks[this.hovered];
    this.tip.hidden = !mark;
    if (!mark) return;
    const ratio = this.stage.clientWidth / (this.frame.plane?.size ?? CANVAS)[0];
    const [x, y] = this.pixel(mark.spot).map((c) => `${c * ratio + 10}px`);
    Object.assign(this.tip.style, { left: x, top: y });
    this.tip.textContent = [mark.name, ...mark.coordinates].join("\n");
    if (this.send && !this.frame.exact && this.asked === this.answered) this.ask(true);
  }

  listen() {
    const { stage } = this;
    const at = (/** @type {MouseEvent} */ event) => {
      const { left, top, width } = stage.getBoundingClientRect();
      return [event.clientX - left, event.clientY - top].map((c) => (c * (this.frame.plane?.size ?? CANVAS)[0]) / width);
    };
    let last = [0, 0];
    stage.addEventListener("pointerdown", (event) => {
      stage.setPointerCapture(event.pointerId);
      last = at(event);
    });
    stage.addEventListener("pointermove", (event) => {
      const [now, isDrag] = [at(event), stage.hasPointerCapture(event.pointerId)];
      this.hovered = isDrag ? -1 : this.markAt(now);
      if (isDrag) this.drag([now[0] - last[0], now[1] - last[1]], event.shiftKey);
      else this.describe();
      last = now;
    });
    stage.addEventListener("pointerleave", () => {
      this.hovered = -1;
      this.describe();
    });
    stage.addEventListener("dblclick", () => this.reset());
    const wheel = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      this.zoom(at(event), 2 ** Math.max(-4, Math.min(4, event.deltaY / (event.deltaMode ? 6 : 200))));
    };
    stage.addEventListener("wheel", wheel, { passive: false });
    // JupyterLab would take the keys for its own commands.
    this.root.dataset.lmSuppressShortcuts = "true";
    stage.addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const step = { ArrowLeft: [20, 0], ArrowRight: [-20, 0], ArrowUp: [0, 20], ArrowDown: [0, -20] }[event.key];
    const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
    const mark = this.frame.marks[this.hovered];
    if (event.ctrlKey || event.metaKey) return;
    if (step) this.drag(step, event.shiftKey);
    else if (factor) this.zoom(mark ? this.pixel(mark.spot) : this.pixel([0, 0, 0], STILL), factor);
    else if (event.key === "0") this.reset();
    else if (event.key === "n") this.hovered = ((this.hovered + 2) % (this.frame.marks.length + 1)) - 1;
    else return;
    event.preventDefault();
    event.stopPropagation();
    this.describe();
  }
}

/** @param {Element} parent @param {Setup} setup @param {((message: object) => void) | null} send `null` in a page. */
export const mount = (parent, setup, send) => new Viewer(parent, setup, send);

export default {
  /** @param {{model: Model, el: HTMLElement}} widget */
  render({ model, el }) {
    const viewer = mount(el, model.get("setup"), (message) => model.send(message));
    const receive = (/** @type {Reply} */ reply) => viewer.receive(reply);
    model.on("msg:custom", receive);
    // The output before this one is the same picture, for when there is no kernel.
    const hide = (/** @type {boolean} */ hidden) => {
      const still = el.closest(".jp-OutputArea-child")?.previousElementSibling;
      if (still instanceof HTMLElement && still.querySelector("img")) still.style.display = hidden ? "none" : "";
    };
    const attached = new ResizeObserver(() => hide(true));
    attached.observe(el);
    return () => {
      attached.disconnect();
      hide(false);
      model.off("msg:custom", receive);
    };
  },
};
