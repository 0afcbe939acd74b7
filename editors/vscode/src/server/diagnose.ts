/** Diagnose Symbol at Cursor: `hoverdoc doctor` on what the editor shows, saved or not. */

import * as path from "node:path";
import * as vscode from "vscode";

import { codeEditor, registerCommands } from "../editor";
import type { Program } from "./program";

const REPORT = vscode.Uri.from({ scheme: "hoverdoc-report", path: "hoverdoc doctor" });

/** The command tells a file's language by its name. */
const ENDINGS: Record<string, string> = { python: ".py", renpy: ".rpy", c: ".c", cpp: ".cpp" };

export function registerDiagnose(program: Program): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let report = "Run “hoverdoc: Diagnose Symbol at Cursor” for a new report.";

  const diagnose = async (): Promise<void> => {
    const editor = codeEditor();
    const subject = editor && subjectOf(editor);
    const words = subject ? ["doctor", "--stdin", "--", subject.place] : ["doctor"];
    const outcome = await program.runVisibly("Diagnosing", words, subject?.text);
    if (!outcome) {
      return;
    }
    const note = !subject && "To trace a symbol too, put the cursor on it.";
    report = [note, outcome.errors, withTraceFirst(outcome.output)].filter(Boolean).join("\n\n");
    changed.fire(REPORT);
    await vscode.window.showTextDocument(REPORT, { viewColumn: vscode.ViewColumn.Beside });
  };

  return vscode.Disposable.from(
    changed,
    // A document from a provider is read-only, so it never asks to be saved.
    vscode.workspace.registerTextDocumentContentProvider(REPORT.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () => report,
    }),
    registerCommands({ diagnose }),
  );
}

/** The cursor as the command line names it, and the text of its file. */
function subjectOf({ document, selection }: vscode.TextEditor): { place: string; text: string } {
  const { line, character } = selection.active;
  const before = document.lineAt(line).text.slice(0, character);
  const position = `${line + 1}:${Array.from(before).length + 1}`;
  const cells = vscode.workspace.notebookDocuments.flatMap((it) => it.getCells());
  const cell = cells.find((it) => it.document === document);
  if (cell) {
    const file = fileOf(cell.notebook.uri).replace(/(\.ipynb)?$/, ".ipynb");
    const all = cell.notebook.getCells().map((it) => ({
      cell_type: it.document.languageId === document.languageId ? "code" : "raw",
      source: it.document.getText(),
    }));
    const text = JSON.stringify({ cells: all });
    return { place: `${file}:cell_${cell.index + 1}:${position}`, text };
  }
  const file = fileOf(document.uri);
  const ending = path.extname(file) ? "" : (ENDINGS[document.languageId] ?? "");
  return { place: `${file}${ending}:${position}`, text: document.getText() };
}

/** What is not on disk counts as lying in the workspace. */
function fileOf(uri: vscode.Uri): string {
  return uri.scheme === "file" ? uri.fsPath : path.posix.basename(uri.path);
}

/** A terminal shows the end of a report, and an editor its start. */
function withTraceFirst(report: string): string {
  const start = report.indexOf("\nHover at ");
  return start < 0 ? report : `${report.slice(start + 1)}\n\nSet-up\n${report.slice(0, start)}`;
}
