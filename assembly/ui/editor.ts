import { Compositor, Lighting } from "../graphics";
import { UIElement } from "./element";
import { EditorSize, sizer } from "./size";
import { Layer } from "./stage";

/**
 * The root element. Export a subclass as the default of `editor.ts`; its constructor gets a mirror of the plugin. Add
 * children there, and place them in `reflow`.
 */
export class Editor extends UIElement {
  /** Lights the maps. Assign another in the constructor to replace it. */
  compositor: Compositor = new Compositor();

  constructor(size: EditorSize) {
    super(Layer.Both);
    sizer.setLimits(size);
  }

  /** The lights, the passes and the skybox. A change shows in the next frame. */
  get lighting(): Lighting {
    return this.compositor.lighting;
  }

  /** Replaces the size and its limits, for an editor that knows them only once it has made its children. */
  setSize(size: EditorSize): void {
    sizer.setLimits(size);
  }

  /** Asks the host for a window of this logical size, or the nearest within the limits. The project remembers it. */
  requestResize(width: i32, height: i32): void {
    if (sizer.request(width, height)) sizer.isUnsaved = true;
  }
}
