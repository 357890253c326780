import { PlugwrightError } from "../../runtime/errors.js";
import { fromFailure } from "../threads/failure.js";
import type { Call, Calls, Notice } from "../threads/protocol.js";

type Method<Target> = keyof Target & string;
type Values<Member> = Member extends (...values: infer List) => unknown ? List : never;
type Result<Member> = Member extends (...values: never[]) => infer Value ? Value : never;

/** Calls the methods of a processor through its port. They run in the order that they were called. */
export class ProcessorChannel<Target = Calls> {
  private readonly pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private nextId = 0;
  private closed: Error | undefined;

  constructor(
    private readonly port: MessagePort,
    onNotice: (notice: Notice) => void,
  ) {
    port.onmessage = ({ data }: MessageEvent<Notice>) => {
      if (data.type !== "answer") return onNotice(data);
      const caller = this.pending.get(data.id);
      this.pending.delete(data.id);
      if (data.failure) caller?.reject(fromFailure(data.failure));
      else caller?.resolve(data.value);
    };
  }

  tell<Name extends Method<Target>>(method: Name, ...values: Values<Target[Name]>): void {
    if (!this.closed) this.port.postMessage({ method, values } satisfies Call);
  }

  ask<Name extends Method<Target>>(
    method: Name,
    values: Values<Target[Name]>,
    transfer: Transferable[] = [],
  ): Promise<Result<Target[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw this.closed;
      const id = this.nextId++;
      this.port.postMessage({ id, method, values } satisfies Call, transfer);
      this.pending.set(id, { resolve, reject });
    });
  }

  /** Fails every call that is unanswered, and all later ones. */
  close(reason: string): void {
    this.closed ??= new PlugwrightError(reason);
    for (const caller of this.pending.values()) caller.reject(this.closed);
    this.pending.clear();
  }
}
