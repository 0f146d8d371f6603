// Starts `sfl lsp` for the Prolog files of a window.
const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

async function stop() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.stop();
}

async function restart() {
  await stop();
  const command = vscode.workspace.getConfiguration('sfl').get('path');
  const documentSelector = [{ scheme: 'file', language: 'prolog' }];
  client = new LanguageClient('sfl', 'sfl', { command, args: ['lsp'] }, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start "${command} lsp". Install sfl, or set sfl.path.`);
  }
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand('sfl.restart', restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration('sfl.path')) restart();
    }),
  );
  return restart();
}

module.exports = { activate, deactivate: stop };
