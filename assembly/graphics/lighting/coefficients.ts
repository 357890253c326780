import { UNIT_GAIN, WHITE } from "./layout";
import { DirectionalLight, Light, Lighting, LightingPass } from "./lighting";

/** `Lighting` as the kernels use it. It holds no references, so that two can be compared as bytes. */
@final
export class Coefficients {
  /** Colours are gains, and directions have length 1. The fourth lane is unused. */
  shadowColor: v128;
  directionalColor: v128;
  direction: v128;
  specularColor: v128;
  specularDirection: v128;
  ambient: f32;
  skyboxAmount: f32;
  glowAmount: f32;
  bleedThreshold: f32;
  bleedAmount: f32;
  passes: i32;

  read(lighting: Lighting): void {
    this.passes = lighting.passes & (lighting.skybox ? LightingPass.All : ~LightingPass.Skybox);
    this.shadowColor = this.gains(lighting.shadow, LightingPass.Shadow);
    this.directionalColor = this.gains(lighting.directional, LightingPass.Directional);
    this.direction = unitDirection(lighting.directional);
    this.specularColor = this.gains(lighting.specular, LightingPass.Specular);
    this.specularDirection = unitDirection(lighting.specular);
    this.ambient = this.amount(lighting.ambient, MAX_AMOUNT, LightingPass.Ambient) * UNIT_GAIN;
    this.skyboxAmount = this.amount(lighting.skyboxAmount, MAX_AMOUNT, LightingPass.Skybox) * UNIT_GAIN;
    this.glowAmount = this.amount(lighting.glowAmount, MAX_AMOUNT, LightingPass.Glow) * 0.00134 * WHITE;
    this.bleedThreshold = this.amount(lighting.bleedThreshold, MAX_AMOUNT, LightingPass.ToneMap) * WHITE;
    this.bleedAmount = this.amount(lighting.bleedAmount, 3, LightingPass.ToneMap) / 3;
  }

  equals(other: Coefficients): bool {
    return memory.compare(changetype<usize>(this), changetype<usize>(other), offsetof<Coefficients>()) == 0;
  }


  @inline
  has(pass: LightingPass): bool {
    return (this.passes & pass) != 0;
  }

  /** A setting within the range of the kernels' integers. It is 0 for NaN, or if its pass is off. */
  private amount(value: f32, limit: f32, pass: LightingPass): f32 {
    return this.has(pass) && value > 0 ? min(value, limit) : 0;
  }

  private gains(light: Light, pass: LightingPass): v128 {
    const red = this.amount(light.red, MAX_AMOUNT, pass);
    const green = this.amount(light.green, MAX_AMOUNT, pass);
    return f32x4.mul(f32x4(red, green, this.amount(light.blue, MAX_AMOUNT, pass), 0), f32x4.splat(UNIT_GAIN));
  }
}


@inline
const MAX_AMOUNT: f32 = 4;

/** A light with no direction shines from the viewer. */
function unitDirection(light: DirectionalLight): v128 {
  const length = sqrt<f32>(light.x * light.x + light.y * light.y + light.z * light.z);
  if (!(length > 0 && isFinite(length))) return f32x4(0, 0, 1, 0);
  return f32x4.div(f32x4(light.x, light.y, light.z, 0), f32x4.splat(length));
}
