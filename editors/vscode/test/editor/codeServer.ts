/** A VS Code of its own for one run: code-server with a fresh profile, on loopback. */

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export const FIXTURES =
  process.env["HOVERDOC_FIXTURES"] ?? path.join(os.homedir(), ".cache", "hoverdoc-fixtures");

const ENTRY = path.join(FIXTURES, "vscode/node_modules/code-server/out/node/entry.js");

const USER_SETTINGS = {
  "chat.commandCenter.enabled": false,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
};

export class CodeServer {
  private process: ChildProcess | undefined;
  private machineSettings = {};

  /** Everything is kept under `home`. */
  constructor(readonly home: string) {
    if (!fs.existsSync(ENTRY)) {
      throw new Error(`${ENTRY} is missing. Run tests/setup/vscode.`);
    }
    this.write("data/User/settings.json", JSON.stringify(USER_SETTINGS));
    this.configure({});
  }

  install(vsix: string): void {
    execFileSync(process.execPath, this.words("--install-extension", vsix), { env: this.env() });
  }

  /** Gives the address once the editor is served. */
  start(): Promise<string> {
    const disabled = ["telemetry", "update-check", "getting-started-override", "proxy"];
    const words = this.words("--bind-addr", "127.0.0.1:0", "--auth", "none");
    words.push(...disabled.map((it) => `--disable-${it}`));
    const started = spawn(process.execPath, words, { env: this.env(), detached: true });
    this.process = started;
    // It has a process group of its own, which Ctrl+C does not reach.
    process.on("exit", this.stop.bind(this));
    let output = "";
    return new Promise((resolve, reject) => {
      const read = (data: Buffer): void => {
        output += data.toString();
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
        if (address) {
          resolve(address);
        }
      };
      started.stdout.on("data", read);
      started.stderr.on("data", read);
      started.on("exit", () => {
        reject(new Error(`code-server ended:\n${output}`));
      });
    });
  }

  stop(): void {
    if (this.process?.pid && this.process.exitCode === null) {
      process.kill(-this.process.pid, "SIGKILL");
    }
    this.process = undefined;
  }

  /** Changes the user's settings on this machine. `undefined` removes one. */
  configure(settings: Record<string, unknown>): void {
    this.machineSettings = { ...this.machineSettings, ...settings };
    this.write("data/Machine/settings.json", JSON.stringify(this.machineSettings));
  }

  write(file: string, text: string): string {
    const whole = path.join(this.home, file);
    fs.mkdirSync(path.dirname(whole), { recursive: true });
    fs.writeFileSync(whole, text);
    return whole;
  }

  /** Empty where there is no such file. */
  read(file: string): string {
    const whole = path.join(this.home, file);
    return fs.existsSync(whole) ? fs.readFileSync(whole, "utf8") : "";
  }

  private words(...more: string[]): string[] {
    const folders = [
      `--user-data-dir=${this.home}/data`,
      `--extensions-dir=${this.home}/extensions`,
    ];
    return [ENTRY, ...folders, ...more];
  }

  private env(): NodeJS.ProcessEnv {
    return {
      ...process.env,
      XDG_CONFIG_HOME: this.home,
      XDG_DATA_HOME: this.home,
      XDG_CACHE_HOME: this.home,
      EXTENSIONS_GALLERY: "{}",
      HOVERDOC_OFFLINE: "1",
    };
  }
}
