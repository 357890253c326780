import { stage } from "./stage";

/** The longest side of an editor, in logical units. */
const MAX_SIDE: i32 = 4096;
/** What the compositor accepts. */
const MAX_PIXELS: f32 = 8192;
const MIN_SCALE: f32 = 0.25;
const MAX_SCALE: f32 = 8;

/** An editor's size and its limits, in logical units. A limit that is left out is the size itself. */
export class EditorSize {
  width: i32 = 0;
  height: i32 = 0;
  minWidth: i32 = 0;
  minHeight: i32 = 0;
  maxWidth: i32 = 0;
  maxHeight: i32 = 0;
  /** Whether resizing magnifies the editor instead of laying it out again. Only the limits of the width count then. */
  zoom: bool = false;
}

/** The window's size, in logical units and in pixels. */
export class Sizer {
  readonly limits: EditorSize = new EditorSize();
  /** The window's width in logical units. With `zoom`, the layout's stays `limits.width`. */
  width: i32 = 0;
  height: i32 = 0;
  /** The screen's pixels per logical unit. */
  screenScale: f32 = 1;
  /** Whether the editor changed the size or its limits, and the host has yet to hear of it. */
  isUnannounced: bool = false;
  /** Whether the user changed the size, and the project has yet to hear of it. */
  isUnsaved: bool = false;

  setLimits(size: EditorSize): void {
    const limits = this.limits;
    limits.zoom = size.zoom;
    limits.width = size.width;
    limits.height = size.height;
    assert(size.width > 0 && size.height > 0, "an editor needs a width and a height above 0");
    limits.minWidth = size.minWidth ? size.minWidth : size.width;
    limits.maxWidth = size.maxWidth ? size.maxWidth : size.width;
    limits.minHeight = size.zoom ? this.heightAt(limits.minWidth) : size.minHeight ? size.minHeight : size.height;
    limits.maxHeight = size.zoom ? this.heightAt(limits.maxWidth) : size.maxHeight ? size.maxHeight : size.height;
    assert(
      isBetween(size.width, limits.minWidth, limits.maxWidth) &&
        isBetween(size.height, limits.minHeight, limits.maxHeight),
      "an editor's size must lie within its limits, and those from 1 to 4096",
    );
    this.resize(size.width, size.height);
    this.isUnannounced = true;
  }

  toPixels(logical: i32): i32 {
    return max(<i32>ceil<f64>(<f64>logical * this.screenScale - 0.5), 1);
  }

  /** Takes the legal size nearest to a logical one, and asks the host for it. */
  request(width: i32, height: i32): bool {
    const changed = this.resize(width, height);
    if (changed) this.isUnannounced = true;
    return changed;
  }

  /** Follows the window: the smallest legal size that covers it, or with `zoom` the largest that fits. */
  fitWindow(pixelWidth: i32, pixelHeight: i32): void {
    if (pixelWidth == stage.bounds.width && pixelHeight == stage.bounds.height) return;
    if (this.resize(this.toLogical(pixelWidth), this.toLogical(pixelHeight))) this.isUnsaved = true;
  }

  /** Gives the stage and the editor the present size. */
  apply(): void {
    const limits = this.limits;
    const layoutWidth = limits.zoom ? limits.width : this.width;
    const layoutHeight = limits.zoom ? limits.height : this.height;
    const wanted = this.screenScale * (<f32>this.width / <f32>layoutWidth);
    stage.scale = min(max(wanted, MIN_SCALE), min(MAX_SCALE, MAX_PIXELS / <f32>max(layoutWidth, layoutHeight)));
    stage.bounds.set(0, 0, max(stage.toPixel(layoutWidth), 1), max(stage.toPixel(layoutHeight), 1));
    const root = stage.root;
    if (root) root.setPosition(0, 0, layoutWidth, layoutHeight);
  }

  private resize(width: i32, height: i32): bool {
    const limits = this.limits;
    if (limits.zoom && height < this.heightAt(width)) width = <i32>((<i64>height * limits.width) / limits.height);
    width = min(max(width, limits.minWidth), limits.maxWidth);
    height = limits.zoom ? this.heightAt(width) : min(max(height, limits.minHeight), limits.maxHeight);
    const changed = width != this.width || height != this.height;
    this.width = width;
    this.height = height;
    this.apply();
    return changed;
  }

  private heightAt(width: i32): i32 {
    return <i32>nearest((<f64>width * this.limits.height) / this.limits.width);
  }

  private toLogical(pixels: i32): i32 {
    const below = <i32>(<f32>pixels / this.screenScale);
    return this.toPixels(below) >= pixels ? below : below + 1;
  }
}

function isBetween(value: i32, least: i32, most: i32): bool {
  return least > 0 && least <= value && value <= most && most <= MAX_SIDE;
}


@lazy export const sizer = new Sizer();
