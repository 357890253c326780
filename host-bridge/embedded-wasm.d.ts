/** `#wasm/NAME` is `assembly/abi/tools/NAME.ts`, compiled and embedded by `npm run build`. */
declare module "#wasm/*" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
