"use strict";
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("asgc").get("path"), args: ["lsp"] };
  client = new LanguageClient("asgc", "asgc", server, { documentSelector: [{ language: "asg" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
