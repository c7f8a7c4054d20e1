// Drives the playground in Chromium. Usage: node chromium_test.mjs PAGE

import {launchChromium, runEach} from '../page/runner.mjs';
import './writing_tests.mjs';
import './running_tests.mjs';
import './seeing_tests.mjs';
import './learning_tests.mjs';
import './keeping_tests.mjs';
import './fitting_tests.mjs';
import {Tab} from './tab.mjs';

const browser = await launchChromium();
await runEach(browser, () => new Tab(browser));
