-- Read by `vim.lsp.enable('hoverdoc')`, on Neovim 0.11 and newer.

---@type vim.lsp.Config
return vim.deepcopy(require('hoverdoc.server'))
