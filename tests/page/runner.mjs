// What the tests in a browser share: a list of tests, and Debian's Chromium.

import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';

import {chromium} from 'playwright-core';

// Milliseconds. It is only for a browser that hangs.
export const PATIENCE = Number(process.env.FUNCLANG_PATIENCE ?? 1_800_000);
// The browser itself has no need of the network either.
const OFFLINE = ['--disable-background-networking', '--disable-component-update', '--disable-quic',
                 '--disable-sync', '--no-first-run'];
const tests = [];

export function test(name, body) {
  if (name.includes(process.env.FUNCLANG_ONLY ?? '')) tests.push({name, body});
}

export function pathOf(command) {
  return execFileSync('which', [command], {encoding: 'utf8'}).trim();
}

export function launchChromium() {
  return chromium.launch({executablePath: pathOf('chromium'), args: OFFLINE, timeout: PATIENCE});
}

// Each test gets a new fixture, whose `problems` must stay empty. Then the browser is closed.
export async function runEach(browser, newFixture) {
  let failed = 0;
  for (const {name, body} of tests) {
    const fixture = await newFixture();
    try {
      await body(fixture);
      assert.deepEqual(fixture.problems, []);
    } catch (error) {
      failed++;
      console.log(`FAIL ${name}:`, error.stack, fixture.problems);
    }
    await fixture.close();
  }
  await browser.close();
  console.log(`${tests.length - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
}
