-- Read by `require('lspconfig').hoverdoc.setup({})`, for Neovim 0.10.

local server = require('hoverdoc.server')

return {
  default_config = {
    cmd = server.cmd,
    filetypes = server.filetypes,
    single_file_support = true,
    ---@param path string
    ---@return string?
    root_dir = function(path)
      return vim.fs.root(path, server.root_markers)
    end,
  },
  docs = { description = 'Real documentation on hover.' },
}
