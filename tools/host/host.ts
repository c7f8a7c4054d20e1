// Runs the WebAssembly build: as the command, to its end, or for a page, a request at a time. The
// imports are declared, and explained, in the folders named wasm under gc/, interp/system/ and
// tools/system/.

import {Memory} from './memory';
import {codeOf, type Ending, type File, NOWHERE, type Platform} from './platform';
import {Requests} from './requests';
import {Exit, OpenFiles, orErrno, wasiImports} from './wasi';

interface Exports {
  memory: WebAssembly.Memory;
  __stack_pointer: WebAssembly.Global;
  _initialize(): void;
  run_main(): never;
  answer_page(requestSize: number): number;
  memory_in_use(): number;
  run_child(body: number): void;
}

const NO_LINE = {'ctrl-c': -1, 'ctrl-d': -2, 'hung-up': -3};
const encoder = new TextEncoder();

export class Host {
  private readonly exports: Exports;
  private readonly memory: Memory;
  private readonly files: OpenFiles;
  private readonly requests: Requests;
  private reply: Uint8Array = new Uint8Array();
  /** What each child that is running has sent, the innermost last. */
  private readonly children: Uint8Array[][] = [];
  private readonly spareCopies: Uint8Array[] = [];
  private wasInterrupted = false;

  constructor(module: WebAssembly.Module, private readonly platform: Platform) {
    this.requests = new Requests(platform.terminal);
    const [input, output, error] = platform.terminal.standardFiles;
    this.files = new OpenFiles([input, output, this.patient(error)]);
    this.exports = new WebAssembly.Instance(module, {
      wasi_snapshot_preview1: wasiImports(platform, () => this.memory, this.files),
      env: {...this.interpretersImports(), ...this.commandsImports()},
    }).exports as unknown as Exports;
    this.memory = new Memory(this.exports.memory);
    this.exports._initialize();
  }

  run(): Ending {
    try {
      return this.exports.run_main();
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
      return this.wasInterrupted ? 'interrupted' : error.status & 0xFF;
    }
  }

  /** See tools/playground/answer.cc. A run that goes on for longer than this is suspended. */
  ask(request: string, milliseconds: number): string {
    this.reply = encoder.encode(request);
    this.requests.suspendAfter(milliseconds);
    return this.memory.text(this.exports.answer_page(this.reply.length));
  }

  /** The C library would drop an error's text sooner than try again. This tries until a stop. */
  private patient(file: File): File {
    const write = (bytes: Uint8Array) => {
      for (;;) {
        try {
          return file.write(bytes);
        } catch (error) {
          if (codeOf(error) !== 'EAGAIN' || this.requests.stopArrives()) throw error;
        }
      }
    };
    return {...NOWHERE, isTerminal: file.isTerminal, write};
  }

  private interpretersImports() {
    const {files} = this.platform;
    const text = (address: number) => this.memory.text(address);
    return {
      memory_to_be_had: () => this.platform.memoryToBeHad,
      steady_microseconds: () => performance.now() * 1000,
      poll_requests: () => this.requests.poll(),
      open_file: (path: number, toWrite: number) =>
        orErrno(() => this.files.add(files.open(text(path), toWrite !== 0))),
      remove_file: (path: number) => orErrno(() => (files.remove(text(path)), 0)),
      is_ready_within: (file: number, toWrite: number, milliseconds: number) => {
        const isReady = this.files.get(file).isReadyWithin(toWrite !== 0, milliseconds);
        this.requests.noteWait(isReady);
        return isReady;
      },
      identify: (path: number, file: number, place: number) => orErrno(() => {
        const facts = path !== 0 ? files.facts(text(path)) : this.files.get(file).facts();
        facts.identity.forEach((part, index) => this.memory.set64(place + 8 * index, part));
        return Number(facts.isStored);
      }),
      is_absolute: (path: number) => files.isAbsolute(text(path)),
      backslash_separates: () => files.backslashSeparates,
    };
  }

  private commandsImports() {
    const {terminal} = this.platform;
    const answer = (bytes: Uint8Array) => (this.reply = bytes).length;
    return {
      copy_reply: (place: number) => this.memory.bytes(place, this.reply.length).set(this.reply),
      // Ctrl-C is for the parent, which it ends.
      catch_stops: () => this.children.length === 0 && terminal.catchInterrupts(),
      start_timer: (seconds: number) => this.requests.startTimer(seconds),
      ask_for_progress: () => this.requests.askForProgress(),
      end_by_interrupt: () => (this.wasInterrupted = true),
      terminal_columns: () => terminal.columns(),
      disconnect_standard_files: () => this.files.all.fill(NOWHERE, 0, 3),
      deflate_bytes: (bytes: number, size: number) =>
        answer(this.platform.deflate(this.memory.bytes(bytes, size))),
      edit_line: (prompt: number, indent: number, words: number) => {
        const line = terminal.editLine(
            this.memory.text(prompt), indent, this.memory.text(words).split('\n'));
        return typeof line === 'string' ? NO_LINE[line] : answer(encoder.encode(line.text));
      },
      remember_entry: (entry: number) => terminal.remember(this.memory.text(entry)),
      run_and_undo: (body: number) => answer(this.runAndUndo(body)),
      send_to_parent: (bytes: number, size: number) =>
        this.children.at(-1)?.push(this.memory.bytes(bytes, size).slice()),
    };
  }

  /** Gives what the child sent. The module is then as it was before. */
  private runAndUndo(body: number): Uint8Array {
    const size = this.exports.memory_in_use();
    let copy = this.spareCopies.pop();
    try {
      if (copy === undefined || copy.length < size) copy = new Uint8Array(size);
    } catch {
      return encoder.encode('it could not be started: the system refused the memory');
    }
    copy.set(this.memory.bytes(0, size));
    const stackPointer: unknown = this.exports.__stack_pointer.value;
    const files = [...this.files.all];
    const sent: Uint8Array[] = [];
    this.children.push(sent);
    try {
      this.exports.run_child(body);
    } catch (error) {
      sent.push(encoder.encode(`the interpreter failed, with ${String(error)}`));
    }
    this.children.pop();
    this.requests.startTimer(0);
    this.files.all = files;
    this.exports.__stack_pointer.value = stackPointer;
    this.memory.bytes(size, this.exports.memory_in_use() - size).fill(0);
    this.memory.bytes(0, size).set(copy.subarray(0, size));
    this.spareCopies.push(copy);
    return Uint8Array.from(sent.flatMap((bytes) => [...bytes]));
  }
}

export function runCommand(module: WebAssembly.Module, platform: Platform): Ending {
  return new Host(module, platform).run();
}
