// The module, which is compiled once, and the workers that each run an instance of it.

import {byId} from '../../explore/page/dom';
import type {Answers, FromWorker, Printed, Request, Supplies, ToWorker} from '../protocol';
import {fromBase64, inflate} from './packing';

export interface Engine {
  module: WebAssembly.Module;
  workerAddress: string;
}

const BROWSERS = 'Use Chrome or Edge 112, Firefox 121, Safari 18.2, or anything later.';

/** Fails with what to tell the user, if this browser cannot run programs. */
export async function loadEngine(): Promise<Engine> {
  const lacking = ['WebAssembly', 'Worker', 'DecompressionStream'].filter(
      (name) => Reflect.get(globalThis, name) === undefined);
  if (lacking.length > 0) {
    throw new Error(`This browser cannot run programs: it lacks ${lacking[0]}. ${BROWSERS}`);
  }
  const bytes = await inflate(fromBase64(byId('module').textContent));
  const script = new Blob([byId('worker').textContent], {type: 'text/javascript'});
  try {
    return {module: await WebAssembly.compile(bytes), workerAddress: URL.createObjectURL(script)};
  } catch {
    throw new Error('This browser cannot run programs: its WebAssembly is turned off, or lacks ' +
                    `tail calls or exceptions. ${BROWSERS}`);
  }
}

export interface Listener {
  print(pieces: Printed[], isCut: boolean): void;
  /** The worker is lost, and what was asked of it will never be answered. */
  crash(reason: string): void;
}

export class Interpreter {
  /** Whether the program found no input, in the course of the last request. */
  wantsInput = false;
  private readonly worker: Promise<Worker>;
  /** For the first request alone. */
  private module?: WebAssembly.Module;
  private readonly waiting: ((answer: unknown) => void)[] = [];
  private hasEnded = false;

  constructor(engine: Promise<Engine>, private readonly listener: Listener) {
    this.worker = engine.then(({module, workerAddress}) => {
      this.module = module;
      const worker = new Worker(workerAddress);
      worker.onmessage = ({data}: MessageEvent<FromWorker>) => this.hear(data);
      worker.onerror = () => this.hear({accident: 'the browser would not run its worker'});
      return worker;
    });
    this.worker.catch((error: Error) => this.hear({accident: error.message}));
  }

  ask<R extends Request>(request: R, supplies: Supplies = {}): Promise<Answers[R['ask']]> {
    this.withWorker((worker) => {
      worker.postMessage({module: this.module, request, ...supplies} satisfies ToWorker);
      this.module = undefined;
    });
    return new Promise((resolve) => this.waiting.push(resolve as (answer: unknown) => void));
  }

  /** Frees all its memory, whatever it is doing. Nothing more is heard from it. */
  end(): void {
    this.hasEnded = true;
    this.withWorker((worker) => worker.terminate());
  }

  private withWorker(act: (worker: Worker) => void): void {
    this.worker.then(act, () => undefined);
  }

  private hear(message: FromWorker): void {
    if (this.hasEnded) return;
    if ('pieces' in message) {
      this.listener.print(message.pieces, message.isCut);
    } else if ('answer' in message) {
      this.wantsInput = message.wantsInput;
      this.waiting.shift()?.(message.answer);
    } else {
      this.end();
      this.listener.crash(message.accident);
    }
  }
}
