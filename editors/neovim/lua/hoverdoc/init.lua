-- `:Hoverdoc`: finds a server, and works out what is asked of it.

local M = {}

local START_MILLISECONDS = 5000
local COMPLETION_MILLISECONDS = 3000

--- The buffer's own server, or any other, or else a new one for the current folder.
---@return vim.lsp.Client?
local function find_client()
  local running = vim.lsp.get_clients({ name = 'hoverdoc', bufnr = 0 })[1]
    or vim.lsp.get_clients({ name = 'hoverdoc' })[1]
  if running then
    return running
  end
  local config = vim.tbl_extend('keep', { name = 'hoverdoc', root_dir = vim.fn.getcwd() }, M.config())
  local id = vim.lsp.start(config, { attach = false, silent = true })
  local client = id and vim.lsp.get_client_by_id(id)
  local has_started = client and vim.wait(START_MILLISECONDS, function()
    return client.initialized == true
  end)
  return has_started and client or nil
end

--- The document whose environment and aliases a name is looked up in.
---@param client vim.lsp.Client
---@return lsp.TextDocumentIdentifier?
local function context(client)
  if vim.lsp.buf_is_attached(0, client.id) then
    return vim.lsp.util.make_text_document_params(0)
  end
  return vim.b.hoverdoc_document
end

--- The server's configuration, with the user's changes where Neovim keeps them.
---@return table
function M.config()
  return vim.lsp.config and vim.lsp.config.hoverdoc or require('hoverdoc.server')
end

--- Opens the page of `name`; with an empty name, that of the symbol under the cursor.
---@param name string
---@param options { source: boolean?, modifiers: string? }
function M.open(name, options)
  local client = find_client()
  if not client then
    return vim.notify('hoverdoc did not start. :checkhealth hoverdoc says why.', vim.log.levels.ERROR)
  end
  ---@type hoverdoc.PageParams
  local params = { textDocument = context(client), source = options.source }
  if name == '' and vim.lsp.buf_is_attached(0, client.id) then
    params.position = vim.lsp.util.make_position_params(0, client.offset_encoding).position
  else
    params.name = name ~= '' and name or vim.fn.expand('<cexpr>')
  end
  require('hoverdoc.page').open(client, params, options.modifiers)
end

---@param typed string
---@return string[]
function M.complete(typed)
  local client = find_client()
  if not client then
    return {}
  end
  local names = nil ---@type string[]?
  local params = { text = typed, textDocument = context(client) }
  require('hoverdoc.page').request(client, 'hoverdoc/search', params, function(listings)
    names = vim.tbl_map(function(listing)
      return listing.name
    end, listings or {})
  end)
  vim.wait(COMPLETION_MILLISECONDS, function()
    return names ~= nil
  end)
  return names or {}
end

return M
