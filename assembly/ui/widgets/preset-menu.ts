import { OutputParam } from "../../plugin";
import { controller } from "../controller";
import { Stepper } from "./stepper";

/** The factory presets. It names the one whose values hold, with a star after it once they have been changed. */
export class PresetMenu extends Stepper {
  /** The first preset whose values held when last asked, or −1. */
  private $holding: i32 = -1;
  private $isLoading: bool = false;

  constructor() {
    super(controller.presetNames, controller.presetNames.length > 0 ? "Presets" : "No presets");
    const params = controller.params;
    const properties = controller.properties;
    for (let i = 0; i < params.length; i++) if (!(params[i] instanceof OutputParam)) this.watch(params[i]);
    for (let i = 0; i < properties.length; i++) this.watch(properties[i]);
    this.onChange(this);
  }

  /** @internal */
  $choose(index: i32): void {
    this.$isLoading = true;
    controller.loadPreset(index);
    this.$isLoading = false;
    this.$holding = controller.currentPreset;
    this.$show(index, this.$names[index]);
  }

  onChange(_source: Object): void {
    if (this.$isLoading) return;
    const holding = controller.currentPreset;
    // Of presets with the same values, the one that the user chose keeps its name.
    if (holding >= 0 && holding == this.$holding) return;
    if (holding >= 0) this.$show(holding, this.$names[holding]);
    else if (this.$holding >= 0) this.$show(this.$current, this.$names[this.$current] + " *");
    this.$holding = holding;
  }
}
