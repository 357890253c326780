export { UIBufferedElementPBR, UIBufferedElementRaw } from "./buffered";
export { EditorController } from "./controller";
export { Editor } from "./editor";
export { UIElement } from "./element";
export { Click, Cursor, Key, KeyInput, MouseButton, MouseInput } from "./input";
export { EditorSize } from "./size";
export { Layer } from "./stage";
export { BufferedPBRSurface, BufferedRawSurface, PBRSurface, RawSurface, Surface } from "./surface";
