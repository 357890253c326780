// The AssemblyScript loader makes a TextDecoder when it is imported, and an AudioWorklet has none.
// It only decodes UTF-16 with it.
if (typeof TextDecoder === "undefined") {
  Object.assign(globalThis, {
    TextDecoder: class {
      decode(units: Uint16Array): string {
        return Array.from(units, (unit) => String.fromCharCode(unit)).join("");
      }
    },
  });
}

export {};
