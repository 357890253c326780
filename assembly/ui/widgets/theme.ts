import { materialPixel, rgb, RGBA8 } from "../../graphics";
import { Font } from "../../graphics/canvas";

/** The look of every widget. Change `theme` at the start of the editor's constructor, before making widgets. */
export class Theme {
  /** Values, lamps and the focus ring. A widget's own `accent` overrides it, for its descendants too. */
  accent: RGBA8 = rgb(0x46c2ff);
  /** A meter near the top of its range. */
  warning: RGBA8 = rgb(0xffc247);
  /** A meter at or above 0 dB, a missing file, a typed value that makes no sense. */
  danger: RGBA8 = rgb(0xff5a4f);
  /** Text on the faceplate and on panels. */
  text: RGBA8 = rgb(0xeef1f5);
  /** Captions and scales on the faceplate and on panels. */
  dimText: RGBA8 = rgb(0xa4acb9);
  /** Text on screens, fields, buttons and menus. */
  screenText: RGBA8 = rgb(0xeef1f5);
  /** A menu's background. */
  menu: RGBA8 = rgb(0x1f2229);

  // These colours are lit. In a `WidgetEditor`, a level surface keeps about the colour given.
  faceplate: RGBA8 = rgb(0x1b1d23);
  panel: RGBA8 = rgb(0x2e323b);
  /** Screens, fields, slots and grooves. */
  well: RGBA8 = rgb(0x0d0f13);
  /** Buttons and the skirts of knobs. */
  control: RGBA8 = rgb(0x3f444f);
  /** The caps of knobs, sliders and switches. */
  metal: RGBA8 = rgb(0xb4bac5);

  faceplateMaterial: RGBA8 = materialPixel(170, 25, 60);
  panelMaterial: RGBA8 = materialPixel(160, 25, 70);
  wellMaterial: RGBA8 = materialPixel(220, 0, 20);
  controlMaterial: RGBA8 = materialPixel(130, 40, 150);
  metalMaterial: RGBA8 = materialPixel(110, 150, 110);
  /** How strongly the faceplate is brushed, 0…255. */
  faceplateGrain: f32 = 1.5;
  /** How strongly panels are brushed, 0…255. */
  panelGrain: f32 = 1;

  /** `Font.regular` if null. */
  font: Font | null = null;
  /** `Font.bold` if null. */
  headingFont: Font | null = null;
  /** The size of values and captions. */
  fontSize: f32 = 12;
  /** The radius of a panel's corners. Fields and buttons have less. */
  cornerRadius: f32 = 8;
  /** The breadth of a meter's lamps. */
  meterBreadth: f32 = 10;
  /** Between the children of a row, column or grid. */
  gap: i32 = 10;
  /** Within a panel, and around an editor's content. */
  padding: i32 = 14;
}

/** The editor's theme. */
@lazy
export const theme: Theme = new Theme();
