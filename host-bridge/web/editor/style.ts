/** The controls lie behind the canvas, and come to the front while one of them has the focus. */
export const EDITOR_STYLE = `
:host { display: block; position: relative; max-width: 100%; width: 30rem; isolation: isolate; }
[hidden] { display: none !important; }
canvas { display: block; position: relative; touch-action: none; user-select: none; }
canvas:focus-visible { outline: 2px solid #ffb454; outline-offset: 2px; }
.grip {
  position: absolute; right: 0; bottom: 0; width: 16px; height: 16px; padding: 0; border: 0; border-radius: 0;
  cursor: nwse-resize; touch-action: none; clip-path: polygon(100% 0, 100% 100%, 0 100%);
  background: repeating-linear-gradient(135deg, #fff8 0 1px, #0006 1px 2px, transparent 2px 4px);
}
.grip:focus-visible { background: #ffb454; }
.controls {
  display: grid; grid-template-columns: minmax(4em, max-content) minmax(0, 1fr) 7.5em; gap: 8px 12px;
  align-items: center; align-content: start; box-sizing: border-box; padding: 16px; overflow: auto;
  font: 13px system-ui, sans-serif; color: #e6e8ec; background: #1c1f26; color-scheme: dark; accent-color: #ffb454;
}
canvas:not([hidden]) ~ .controls { position: absolute; inset: 0; }
canvas:not([hidden]) ~ .controls:not(:focus-within) { z-index: -1; opacity: 0; }
.row { display: contents; }
.file { grid-column: span 2; display: flex; gap: 8px; align-items: center; }
.file output { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
input[type="checkbox"] { justify-self: start; margin: 0; }
input[type="range"] { min-width: 0; margin: 0; }
input[type="text"], select, .controls button {
  min-width: 0; padding: 5px 8px; font: inherit; color: inherit;
  background: #2a2e38; border: 1px solid #3b414e; border-radius: 5px;
}
`;
