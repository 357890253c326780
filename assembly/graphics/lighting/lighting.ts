import { Skybox, studioSkybox } from "./skybox";

/** The compositor's passes, as bits of `Lighting.passes`. */
export enum LightingPass {
  /** Without it every surface faces the viewer. */
  Normals = 1,
  Ambient = 2,
  Shadow = 4,
  Directional = 8,
  Specular = 16,
  Skybox = 32,
  Glow = 64,
  /** Without it, colours brighter than white are clipped and do not bleed. */
  ToneMap = 128,
  All = 255,
}

/** A light's colour, where 1 is full brightness. */
export class Light {
  red: f32;
  green: f32;
  blue: f32;

  /** @internal */
  constructor(brightness: f32) {
    this.red = this.green = this.blue = brightness;
  }

  setColor(red: f32, green: f32, blue: f32): void {
    this.red = red;
    this.green = green;
    this.blue = blue;
  }
}

/** A distant light. Its direction points at it, with x to the right, y up and z toward the viewer, at any length. */
export class DirectionalLight extends Light {
  x: f32 = 0;
  y: f32 = 1;
  z: f32 = 0.1;

  setDirection(x: f32, y: f32, z: f32): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }
}

/** How a `Compositor` lights its maps. After any change, its next update lights the whole frame again. */
@final
export class Lighting {
  /** The `LightingPass` bits that are on. */
  passes: i32 = LightingPass.All;
  /** Light from everywhere, which hollows get less of. */
  ambient: f32 = 0.08125;
  /** Light from both upper corners, which raised shapes block for 10 units. */
  readonly shadow: Light = new Light(0.325);
  /** The light that shades slopes. */
  readonly directional: DirectionalLight = new DirectionalLight(0.481);
  /** The light that makes highlights. */
  readonly specular: DirectionalLight = new DirectionalLight(0.26);
  /** What metal reflects. */
  skybox: Skybox | null = studioSkybox();
  skyboxAmount: f32 = 0.52;
  /** Scales the light that emissive pixels spread. */
  glowAmount: f32 = 1;
  /** Light beyond this brightness bleeds into all three channels, so that a bright colour turns white. */
  bleedThreshold: f32 = 1;
  /** How much of it bleeds, from 0 to 3. */
  bleedAmount: f32 = 0.3;
}
