/** A mouse button. */
export enum MouseButton {
  Left,
  Middle,
  Right,
}

/** What an element made of a click. */
export enum Click {
  /** The element beneath is asked next. */
  Unhandled,
  /** The element takes the focus. */
  Handled,
  HandledWithoutFocus,
  /** The element takes the focus, and is dragged until a button is released. */
  StartDrag,
}

/** The shape of the mouse pointer. */
export enum Cursor {
  Arrow,
  Hand,
  Text,
  Crosshair,
  Move,
  Horizontal,
  Vertical,
  Diagonal,
  Hidden,
}

/** The keys that have names. Any other key is the code point that it types. */
export enum Key {
  Backspace = 8,
  Tab = 9,
  Enter = 13,
  Escape = 27,
  Space = 32,
  Delete = 127,
  Left = 0x110000,
  Up,
  Right,
  Down,
  PageUp,
  PageDown,
  Home,
  End,
}

/** The modifier keys that were held. */
export class ModifierKeys {
  shift: bool = false;
  /** Control, or Command on a Mac. */
  control: bool = false;
  alt: bool = false;

  /** @internal */
  $setModifiers(bits: i32): void {
    this.shift = (bits & 1) != 0;
    this.control = (bits & 2) != 0;
    this.alt = (bits & 4) != 0;
  }
}

/** A mouse event, in logical units from the element's top left corner. The object is used again for the next event. */
export class MouseInput extends ModifierKeys {
  x: f32 = 0;
  y: f32 = 0;
  /** How far the pointer has moved since the last event. */
  dx: f32 = 0;
  dy: f32 = 0;
  /** The wheel's notches to the right. Touchpads give fractions. */
  wheelX: f32 = 0;
  /** The wheel's notches upward. */
  wheelY: f32 = 0;
  /** The button that was last pressed. */
  button: MouseButton = MouseButton.Left;
  isDoubleClick: bool = false;
}

/** A key event. The object is used again for the next event. */
export class KeyInput extends ModifierKeys {
  /** A `Key`, or the code point of a character. */
  key: i32 = 0;

  /** What the key types, or "" for a key that types nothing and for a shortcut. */
  get text(): string {
    const types = this.key >= Key.Space && this.key < Key.Left && this.key != Key.Delete && !this.control;
    return types ? String.fromCodePoint(this.key) : "";
  }
}
