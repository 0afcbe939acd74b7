-- `:checkhealth hoverdoc`

local M = {}

local PATIENCE_MILLISECONDS = 10000

---@param program string
---@return boolean is_usable
local function check_program(program)
  if vim.fn.executable(program) == 0 then
    vim.health.error(('`%s` is not on PATH'):format(program), {
      'Install it as docs/install.md says',
      "Or name it: vim.lsp.config('hoverdoc', { cmd = { '/path/to/hoverdoc' } })",
    })
    return false
  end
  local result = vim.system({ program, '--version' }, { text = true }):wait(PATIENCE_MILLISECONDS)
  if result.code ~= 0 then
    vim.health.error(('`%s --version` failed: %s'):format(program, result.stderr))
    return false
  end
  vim.health.ok(('%s, at %s'):format(vim.trim(result.stdout or ''), vim.fn.exepath(program)))
  return true
end

---@param client vim.lsp.Client
local function check_client(client)
  local status = nil ---@type table?
  require('hoverdoc.page').request(client, 'hoverdoc/status', vim.empty_dict(), function(result)
    status = result
  end)
  vim.wait(PATIENCE_MILLISECONDS, function()
    return status ~= nil
  end)
  local place = client.root_dir or 'single files'
  if not status then
    return vim.health.error(('The server for %s does not answer'):format(place), 'Read ' .. vim.lsp.get_log_path())
  end
  vim.health.ok(('Running for %s, %s'):format(place, status.online and 'online' or 'offline'))
  if status.interpreter then
    vim.health.ok(('Python %s, at %s'):format(status.interpreter.version or '', status.interpreter.path))
  else
    vim.health.warn('No Python was found, so only the standard library is known', 'Set `pythonPath`')
  end
  vim.health.info(('Cache: %.1f MB in %s'):format(status.cache.bytes / 1e6, status.cache.path))
end

function M.check()
  vim.health.start('hoverdoc')
  if vim.fn.has('nvim-0.10') == 0 then
    return vim.health.error('Neovim 0.10 or newer is needed')
  end
  local clients = vim.lsp.get_clients({ name = 'hoverdoc' })
  local command = (clients[1] and clients[1].config or require('hoverdoc').config()).cmd
  if type(command) == 'table' and not check_program(command[1]) then
    return
  end
  if #clients == 0 then
    vim.health.warn('No server is running', "Call vim.lsp.enable('hoverdoc'), and open a Python, Ren'Py, C or C++ file")
  end
  vim.iter(clients):each(check_client)
end

return M
