// The main thread's side of channel.ts: it does for the worker what needs the event loop.

import {type Channel, INTERRUPTED, NEWS, type Reply, type Request} from './channel';
import type {History} from './history';
import type {Prompt} from './line_editor';
import type {Ending} from './platform';
import {StandardInput} from './standard_input';

const INTERRUPTED_STATUS = 130;

export class Server {
  private readonly input = new StandardInput();
  private history?: History;

  constructor(private readonly channel: Channel) {
    channel.port.on('message', (request: Request) => this.serve(request));
  }

  private serve(request: Request): void {
    switch (request.kind) {
      case 'read':
        return this.input.take((bytes, code) => this.reply({kind: 'read', bytes, code}));
      case 'write':
        return this.write(request.file, request.bytes);
      case 'edit':
        return void this.edit(request);
      case 'remember':
        return this.history?.add(request.entry);
      case 'catch interrupts':
        process.on('SIGINT', () => Atomics.store(this.channel.cells, INTERRUPTED, 1));
        return this.reply({kind: 'catching'});
      case 'end':
        return end(request.ending);
    }
  }

  /** Only the REPL loads these, since every module adds to the start. */
  private async edit(prompt: Prompt): Promise<void> {
    this.history ??= new (await import('./history')).History();
    const {LineEditor} = await import('./line_editor');
    new LineEditor(
        this.input, prompt, this.history.entries, (line) => this.reply({kind: 'line', line}));
  }

  private write(file: number, bytes: Uint8Array): void {
    const stream = file === 1 ? process.stdout : process.stderr;
    // The failure is told to the writer, so it must not also be thrown.
    if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
    const written = (error?: NodeJS.ErrnoException | null) => this.reply({
      kind: 'written', file, columns: stream.columns ?? 0,
      // Windows has its own names for a pipe whose reader has gone.
      code: error ? (error.code ?? 'EIO').replace(/^(EOF|ECONNRESET)$/, 'EPIPE') : undefined,
    });
    try {
      stream.write(bytes, written);
    } catch (error) {
      written(error as NodeJS.ErrnoException);
    }
  }

  private reply(reply: Reply): void {
    this.channel.port.postMessage(reply);
    Atomics.add(this.channel.cells, NEWS, 1);
    Atomics.notify(this.channel.cells, NEWS);
  }
}

function end(ending: Ending): never {
  if (ending === 'interrupted' && process.platform !== 'win32') {
    process.removeAllListeners('SIGINT').kill(process.pid, 'SIGINT');
  }
  process.exit(ending === 'interrupted' ? INTERRUPTED_STATUS : ending);
}
