// The interpreter's thread. It runs only when it is asked, and for one slice of time, so the page
// pauses a program by not asking again.

import {zlibSync} from 'fflate';

import {Host} from '../../host/host';
import type {FromWorker, ToWorker} from '../protocol';
import {MemoryFiles} from './memory_files';
import {Printer} from './printer';
import {PageTerminal} from './terminal';

const SLICE_MILLISECONDS = 30;
const GIBIBYTE = 2 ** 30;

const post = (message: FromWorker) => postMessage(message);
const files = new MemoryFiles();
const printer = new Printer(post);
let terminal: PageTerminal;
let host: Host;

/** The heap may have half, which a tab can bear. Only some browsers say what the device has. */
function memoryToBeHad(): number {
  const {deviceMemory = 4} = navigator as {deviceMemory?: number};
  return Math.min(deviceMemory / 2, 2) * GIBIBYTE;
}

function answer({module, request, ...supplies}: ToWorker): unknown {
  if (module !== undefined && 'words' in request) {
    terminal = new PageTerminal(printer, request.ask !== 'command');
    host = new Host(module, {
      words: request.words,
      environment: {NO_COLOR: '1'},
      memoryToBeHad: memoryToBeHad(),
      files,
      terminal,
      deflate: (bytes) => zlibSync(bytes, {level: 1}),
    });
  }
  if (supplies.files !== undefined) files.supply(supplies.files);
  if (supplies.input !== undefined) terminal.type(supplies.input);
  if (request.ask === 'command') return host.run();
  return JSON.parse(host.ask(JSON.stringify(request), SLICE_MILLISECONDS));
}

onmessage = ({data}: MessageEvent<ToWorker>) => {
  let reply: FromWorker;
  try {
    reply = {answer: answer(data), wantsInput: terminal.takeWantOfInput()};
  } catch (error) {
    reply = {accident: String(error)};
  }
  printer.flush();
  post(reply);
};
