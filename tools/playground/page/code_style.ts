// What the editor, the prompt and the CPS have in common. page.css has the colours.

import {bracketMatching, syntaxHighlighting} from '@codemirror/language';
import {EditorState, type Extension} from '@codemirror/state';
import {EditorView, highlightSpecialChars} from '@codemirror/view';
import {classHighlighter} from '@lezer/highlight';

import {TAB_SIZE} from './syntax';

/** `label` is what a screen reader calls it. */
export function codeStyle(label: string): Extension {
  return [
    syntaxHighlighting(classHighlighter),
    bracketMatching({maxScanDistance: 100_000}),
    highlightSpecialChars(),
    EditorState.tabSize.of(TAB_SIZE),
    EditorView.contentAttributes.of({'aria-label': label}),
  ];
}
