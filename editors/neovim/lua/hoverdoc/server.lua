-- How the server is started, for every way of enabling it.

---@class hoverdoc.Server
---@field cmd string[]
---@field filetypes string[]
---@field root_markers string[]
---@field capabilities table
---@field commands table<string, fun(command: lsp.Command, context: table)>
return {
  cmd = { 'hoverdoc' },
  filetypes = { 'python', 'renpy', 'c', 'cpp' },
  root_markers = { 'pyproject.toml', 'setup.py', 'compile_commands.json', '.git' },
  capabilities = { experimental = { commands = { commands = { 'hoverdoc.openPage' } } } },
  commands = {
    ['hoverdoc.openPage'] = function(command, context)
      local client = assert(vim.lsp.get_client_by_id(context.client_id))
      require('hoverdoc.page').open(client, command.arguments[1] --[[@as hoverdoc.PageParams]])
    end,
  },
}
