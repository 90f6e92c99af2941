// A prebuilt extension of JupyterLab. It imports nothing, so it is written as the container that a bundler would make.
{
  const plugin = {
    id: "curvetop:file-type",
    description: "Gives .curve files the type by which jupyterlab-lsp finds their language server.",
    autoStart: true,
    /** @param {{docRegistry: {addFileType(type: object): void, getFileType(name: string): {icon?: object} | undefined}}} app */
    activate(app) {
      app.docRegistry.addFileType({
        name: "curvetop",
        displayName: "curvetop script",
        extensions: [".curve"],
        mimeTypes: ["text/x-curvetop"],
        contentType: "file",
        fileFormat: "text",
        icon: app.docRegistry.getFileType("text")?.icon,
      });
    },
  };
  const page = /** @type {{_JUPYTERLAB?: Record<string, object>}} */ (window);
  page._JUPYTERLAB ??= {};
  page._JUPYTERLAB.curvetop = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
}
