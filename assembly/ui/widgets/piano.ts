import { materialPixel, mixColors, rgb } from "../../graphics";
import { Canvas, TextAlign } from "../../graphics/canvas";
import { Click, Cursor, Key, KeyInput, MouseButton, MouseInput } from "../input";
import { Layer } from "../stage";
import { PBRSurface, RawSurface } from "../surface";
import { clampUnit, crispBox, drawLine, fillWith, GROUND, RING_ROOM, shade } from "./drawing";
import { Field } from "./field";
import { isActivation } from "./nudge";
import { theme } from "./theme";

/** The computer keys that play, a semitone apart from C upward. */
@inline
const LETTERS: string = "awsedftgyhujkolp";

/** From the widget's edge to the keys. */
@inline
const INSET: f32 = RING_ROOM + 2;

/** A black key's width in white keys, and its length in theirs. */
@inline
const BLACK_SIZE: f32 = 0.62;

/** What can hold a note, besides the letters. */
@inline
const MOUSE: i32 = 16;


@inline
const SPACE_BAR: i32 = 17;

function isBlack(note: i32): bool {
  return ((0b010101001010 >> (note % 12)) & 1) != 0;
}

/** How many white keys lie below a note. */
function whitesBelow(note: i32): i32 {
  return (note / 12) * 7 + ((note % 12) + (note % 12 > 4 ? 2 : 1)) / 2;
}

/**
 * Keys that send the plugin notes. A click nearer the front is louder, and a drag glides. With the focus, the arrows
 * pick a key and Space plays it, and the letters from A to P play from the C at or below it.
 */
export class PianoKeyboard extends Field {
  /** The MIDI channel, 0…15. */
  channel: i32 = 0;
  private readonly $lowest: i32;
  private readonly $highest: i32;
  /** The note that each letter, the mouse and the space bar hold, or −1. */
  private readonly $held: StaticArray<i32> = new StaticArray<i32>(SPACE_BAR + 1);
  private $picked: i32;

  /** The range of MIDI notes, widened to white keys. 60 is C4. */
  constructor(lowest: i32 = 48, highest: i32 = 84) {
    super();
    assert(lowest >= 0 && lowest <= highest && highest <= 127, "a keyboard's notes go upward, within 0 to 127");
    this.$lowest = lowest - i32(isBlack(lowest));
    this.$highest = highest + i32(isBlack(highest));
    this.$picked = min(max(60, lowest), highest);
    this.$held.fill(-1);
    this.fillsWidth = true;
    this.cursorWhenDragged = Cursor.Hand;
  }

  onMouseClick(mouse: MouseInput): Click {
    return mouse.button == MouseButton.Left ? Click.StartDrag : Click.Unhandled;
  }

  onBeginDrag(mouse: MouseInput): void {
    this.onMouseDrag(mouse);
  }

  onMouseDrag(mouse: MouseInput): void {
    const note = this.$noteAt(mouse.x, mouse.y);
    this.$hold(MOUSE, note, note < 0 ? 0 : 40 + <i32>(clampUnit((mouse.y - INSET) / this.$lengthOf(note)) * 87.9));
  }

  onStopDrag(): void {
    this.$hold(MOUSE, -1, 0);
  }

  onKeyDown(input: KeyInput): bool {
    const holder = holderOf(input);
    const key = input.key;
    if (input.control || input.alt) return false;
    if (holder >= 0) {
      const note = holder == SPACE_BAR ? this.$picked : this.$picked - (this.$picked % 12) + holder;
      if (this.$held[holder] < 0 && note <= 127) this.$hold(holder, note, 100);
      return true;
    }
    if (key < Key.Left || key > Key.Down) return false;
    const step = key == Key.Left ? -1 : key == Key.Right ? 1 : key == Key.Up ? 12 : -12;
    this.$picked = min(max(this.$picked + step, this.$lowest), this.$highest);
    this.setDirtyWhole(Layer.Raw);
    return true;
  }

  onKeyUp(input: KeyInput): bool {
    const holder = holderOf(input);
    if (holder >= 0) this.$hold(holder, -1, 0);
    return holder >= 0;
  }

  onFocusExit(): void {
    super.onFocusExit();
    for (let holder = 0; holder < this.$held.length; holder++) this.$hold(holder, -1, 0);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    super.onDrawPBR(surface);
    canvas.font(min<f32>(this.$whiteWidth * 0.5, 10), theme.font);
    for (let note = this.$lowest; note <= this.$highest; note++) if (!isBlack(note)) this.$drawNote(canvas, note);
    for (let note = this.$lowest; note <= this.$highest; note++) if (isBlack(note)) this.$drawNote(canvas, note);
  }

  onDrawRaw(surface: RawSurface): void {
    if (!this.isFocusVisible) return;
    const canvas = surface.canvas;
    const note = this.$picked;
    this.$drawFieldRing(canvas);
    canvas.circle(this.$leftOf(note) + this.$widthOf(note) / 2, INSET + this.$lengthOf(note) * 0.72, 3);
    fillWith(canvas, isBlack(note) ? this.accent : shade(this.accent, -0.4));
  }

  protected naturalWidth(): i32 {
    return this.$whiteCount * 18 + 2 * <i32>INSET;
  }

  protected naturalHeight(): i32 {
    return 88;
  }

  private get $whiteCount(): i32 {
    return whitesBelow(this.$highest) - whitesBelow(this.$lowest) + 1;
  }

  private get $whiteWidth(): f32 {
    return (this.width - 2 * INSET + 1) / <f32>this.$whiteCount;
  }

  private $widthOf(note: i32): f32 {
    return this.$whiteWidth * (isBlack(note) ? BLACK_SIZE : 1);
  }

  private $lengthOf(note: i32): f32 {
    return (this.height - 2 * INSET) * (isBlack(note) ? BLACK_SIZE : 1);
  }

  /** The black keys of a group lean away from its middle, as on a piano. */
  private $leftOf(note: i32): f32 {
    const degree = note % 12;
    const lean = isBlack(note) ? <f32>(degree - (degree < 5 ? 2 : 8)) * 0.06 - BLACK_SIZE / 2 : 0;
    return INSET + (<f32>(whitesBelow(note) - whitesBelow(this.$lowest)) + lean) * this.$whiteWidth;
  }

  private $noteAt(x: f32, y: f32): i32 {
    let found = -1;
    for (let note = this.$lowest; note <= this.$highest; note++) {
      const within = x - this.$leftOf(note);
      const isHit = within >= 0 && within < this.$widthOf(note) && y >= 0 && y < this.$lengthOf(note) + INSET;
      if (isHit && (found < 0 || isBlack(note))) found = note;
    }
    return found;
  }

  private $drawNote(canvas: Canvas, note: i32): void {
    const left = this.$leftOf(note);
    const width = this.$widthOf(note) - (isBlack(note) ? 0 : 1);
    const length = this.$lengthOf(note);
    if (!canvas.touches(left - 2, 0, width + 4, this.height)) return;
    const isDown = this.$held.includes(note);
    const plain = rgb(isBlack(note) ? 0x2a2d34 : 0xffffff);
    const color = isDown ? mixColors(plain, this.accent, 0.75) : plain;
    const paint = canvas.paint().linearGradient(0, INSET, 0, INSET + length, shade(color, -0.14), color);
    const top = GROUND + (isBlack(note) ? 7000 : 0) - (isDown ? 2500 : 0);
    paint.material(isBlack(note) ? materialPixel(100, 25, 170) : materialPixel(150, 90, 60));
    paint.bevel(top - (isBlack(note) ? 5000 : 1200), top, 2);
    crispBox(canvas, left, INSET, width, length, 2).fill(paint);
    if (note % 12 != 0) return;
    drawLine(
      canvas,
      "C" + (note / 12 - 1).toString(),
      left,
      INSET + length - 9,
      width,
      TextAlign.Center,
      rgb(0x666b75),
    );
  }

  /** A note sounds from when the first thing holds it until the last lets go. */
  private $hold(holder: i32, note: i32, velocity: i32): void {
    const old = this.$held[holder];
    if (old == note) return;
    const isNew = note >= 0 && !this.$held.includes(note);
    this.$held[holder] = note;
    if (old >= 0 && !this.$held.includes(old)) {
      this.controller.noteOff(old, this.channel);
      this.$dirtyNote(old);
    }
    if (!isNew) return;
    this.controller.noteOn(note, velocity, this.channel);
    this.$dirtyNote(note);
  }

  private $dirtyNote(note: i32): void {
    this.setDirtyArea(this.$leftOf(note) - 1, INSET - 1, this.$widthOf(note) + 2, this.$lengthOf(note) + 2, Layer.PBR);
  }
}

function holderOf(input: KeyInput): i32 {
  if (isActivation(input)) return SPACE_BAR;
  return input.key >= 0x41 && input.key < 0x80 ? LETTERS.indexOf(String.fromCharCode(input.key | 32)) : -1;
}
