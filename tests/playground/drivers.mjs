// Firefox and WebKitGTK, each by its own protocol, behind the little that their tests need.

import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {readdirSync} from 'node:fs';
import {createServer} from 'node:net';

import puppeteer from 'puppeteer-core';

import {pathOf, PATIENCE} from '../page/runner.mjs';
import {until} from './tab.mjs';

async function firefox() {
  const browser = await puppeteer.launch({
    browser: 'firefox', executablePath: pathOf('firefox-esr'), timeout: PATIENCE,
    protocolTimeout: PATIENCE, defaultViewport: {width: 1280, height: 720},
  });
  const page = await browser.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => problems.push(message.text()));
  return {
    problems,
    goTo: (address) => page.goto(address, {timeout: PATIENCE}),
    evaluate: (expression) => page.evaluate(expression),
    click: (selector) => page.click(selector),
    type: (text) => page.keyboard.type(text),
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const {port} = server.address();
  await once(server.close(), 'close');
  return port;
}

// It needs a display, such as xvfb-run gives.
async function webkit() {
  const port = await freePort();
  const driver = spawn('WebKitWebDriver', [`--port=${port}`], {stdio: 'ignore'});
  const send = async (path, body, method = 'POST') => {
    const response =
        await fetch(`http://127.0.0.1:${port}${path}`, {method, body: JSON.stringify(body)});
    const {value} = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await until(() => send('/status', undefined, 'GET').then(() => true, () => false));
  const system = readdirSync('/usr/lib').find((name) => name.endsWith('-linux-gnu'));
  const options = {binary: `/usr/lib/${system}/webkit2gtk-4.1/MiniBrowser`, args: ['--automation']};
  const {sessionId} =
      await send('/session', {capabilities: {alwaysMatch: {'webkitgtk:browserOptions': options}}});
  const command = (path, body, method) => send(`/session/${sessionId}${path}`, body, method);
  await command('/window/rect', {width: 1280, height: 800});
  return {
    problems: [],
    goTo: (url) => command('/url', {url}),
    evaluate: (expression) => command('/execute/sync', {script: `return ${expression}`, args: []}),
    async click(value) {
      const found = await command('/element', {using: 'css selector', value});
      await command(`/element/${Object.values(found)[0]}/click`, {});
    },
    type: (text) => command('/actions', {actions: [{
      type: 'key', id: 'keyboard',
      actions: [...text.replaceAll('\n', '\uE007')].flatMap(
          (value) => [{type: 'keyDown', value}, {type: 'keyUp', value}]),
    }]}),
    close: () => command('', undefined, 'DELETE').finally(() => driver.kill()),
  };
}

export const DRIVERS = {firefox, webkit};
