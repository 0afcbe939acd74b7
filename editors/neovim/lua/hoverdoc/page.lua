-- Shows pages in a split. Each is a buffer, so the jump list is their history.

local links = require('hoverdoc.links')

local M = {}

---@class hoverdoc.PageParams
---@field textDocument? lsp.TextDocumentIdentifier
---@field position? lsp.Position
---@field language? string
---@field name? string
---@field private? boolean
---@field source? boolean

---@class hoverdoc.Page
---@field language string
---@field name? string
---@field title string
---@field content string
---@field url? string
---@field attribution? string

local namespace = vim.api.nvim_create_namespace('hoverdoc')

--- The buffer of each page that has been shown, by the buffer's name.
---@type table<string, integer>
local buffers = {}

--- Enters this tab's page window, or a new split.
---@param modifiers string?
local function enter_window(modifiers)
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    if vim.b[vim.api.nvim_win_get_buf(window)].hoverdoc_page then
      return vim.api.nvim_set_current_win(window)
    end
  end
  vim.cmd((modifiers or '') .. ' split')
end

---@param page hoverdoc.Page
---@return integer
local function buffer_for(page)
  local name = ('hoverdoc://%s/%s'):format(page.language, page.name or page.title)
  if not (buffers[name] and vim.api.nvim_buf_is_valid(buffers[name])) then
    buffers[name] = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffers[name], name)
  end
  return buffers[name]
end

---@param address string
local function open_outside(address)
  if not vim.startswith(address, 'file:') then
    local _, problem = vim.ui.open(address)
    return problem and vim.notify(problem, vim.log.levels.ERROR)
  end
  local file, line = address:match('^(.*)#L(%d+)$')
  if not file then
    return vim.ui.open(address)
  end
  vim.cmd(('edit +%d %s'):format(line, vim.fn.fnameescape(vim.uri_to_fname(file))))
end

---@param client vim.lsp.Client
---@param params hoverdoc.PageParams
---@param page hoverdoc.Page
---@param found hoverdoc.Link[]
local function map_keys(client, params, page, found)
  local function follow()
    local link = links.at_cursor(found)
    local address = link and link.address or vim.fn.expand('<cWORD>'):match('https?://[^%s>]+')
    local name = address and address:match('^hoverdoc:(.*)')
    if name then
      M.open(client, { textDocument = params.textDocument, language = page.language, name = vim.uri_decode(name) })
    elseif address then
      open_outside(address)
    end
  end
  ---@param option 'private'|'source'
  ---@return fun()
  local function toggle(option)
    return function()
      M.open(client, vim.tbl_extend('force', params, { [option] = not params[option] }))
    end
  end
  local keys = {
    { '<CR>', follow, 'Follow the link' },
    { '<C-]>', follow, 'Follow the link' },
    { 'g.', toggle('private'), 'Show or hide private names' },
    { 'gs', toggle('source'), 'Show or hide the source' },
    { 'q', '<Cmd>quit<CR>', 'Close the page' },
  }
  for _, key in ipairs(keys) do
    vim.keymap.set('n', key[1], key[2], { buffer = true, nowait = true, desc = key[3] })
  end
end

--- Underlines links, and keeps in sight the brackets that Markdown's syntax would hide as links.
---@param lines string[]
---@param found hoverdoc.Link[]
local function decorate(lines, found)
  for _, link in ipairs(found) do
    vim.api.nvim_buf_set_extmark(0, namespace, link.row, link.start, { end_col = link.finish, hl_group = 'Underlined' })
  end
  for row, line in ipairs(lines) do
    for column, bracket in line:gmatch('()([%[%]])') do
      vim.api.nvim_buf_set_extmark(
        0,
        namespace,
        row - 1,
        column - 1,
        { end_col = column, conceal = bracket, hl_group = 'NormalNC' }
      )
    end
  end
end

---@param client vim.lsp.Client
---@param params hoverdoc.PageParams
---@param page hoverdoc.Page
local function show(client, params, page)
  local lines, found = links.split(('# `%s`\n\n%s'):format(page.title, page.content))
  vim.list_extend(lines, page.attribution and vim.split('\n' .. page.attribution, '\n') or {})
  local buffer = buffer_for(page)
  vim.cmd('hide buffer ' .. buffer)
  vim.bo.modifiable = true
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  -- A docstring's last lines must not be taken for a modeline.
  vim.bo.modifiable, vim.bo.modeline, vim.bo.filetype = false, false, 'markdown'
  vim.b.hoverdoc_page, vim.b.hoverdoc_document = true, params.textDocument
  pcall(vim.treesitter.start)
  for option, value in pairs({ wrap = true, linebreak = true, breakindent = true, conceallevel = 2, spell = false }) do
    vim.opt_local[option] = value
  end
  decorate(lines, found)
  map_keys(client, params, page, found)
end

--- Reports a failure, and gives any other result to `handle`.
---@param client vim.lsp.Client
---@param method string
---@param params table
---@param handle fun(result: any)
function M.request(client, method, params, handle)
  local function handler(problem, result)
    if problem then
      return vim.notify('hoverdoc: ' .. problem.message, vim.log.levels.ERROR)
    end
    handle(result)
  end
  local is_sent ---@type boolean
  if vim.fn.has('nvim-0.11') == 1 then
    is_sent = client:request(method, params, handler, 0)
  else
    is_sent = client.request(method, params, handler, 0) ---@diagnostic disable-line: param-type-mismatch
  end
  if not is_sent then
    vim.notify('hoverdoc has stopped. Run :Hoverdoc again.', vim.log.levels.ERROR)
  end
end

---@param client vim.lsp.Client
---@param params hoverdoc.PageParams
---@param modifiers string? such as `vertical`, for a new split
function M.open(client, params, modifiers)
  M.request(client, 'hoverdoc/page', vim.tbl_extend('force', params, { format = 'markdown' }), function(page)
    if not page then
      local what = params.name and ('nothing is named `%s`'):format(params.name) or 'nothing to show here'
      return vim.notify('hoverdoc: ' .. what, vim.log.levels.WARN)
    end
    enter_window(modifiers)
    -- A name still finds the page when the text around the position has changed.
    local by_name = page.name and { textDocument = params.textDocument, language = page.language, name = page.name }
    show(client, vim.tbl_extend('keep', by_name or params, { private = params.private, source = params.source }), page)
  end)
end

return M
