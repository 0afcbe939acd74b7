-- The scenarios of `neovim.rs`. The argument names one.

vim.lsp.enable('hoverdoc')

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n')
end

local function wait(what, has_happened)
  assert(vim.wait(60000, has_happened), ('waited in vain for %s in:\n%s'):format(what, text()))
end

local function shown(part)
  wait(part, function()
    return text():find(part, 1, true) ~= nil
  end)
end

local function edit(file)
  vim.cmd.edit(file)
  wait('a server for ' .. file, function()
    return #vim.lsp.get_clients({ name = 'hoverdoc', bufnr = 0 }) > 0
  end)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'tx', false)
end

local function hover(row, column)
  vim.api.nvim_win_set_cursor(0, { row, column })
  press('K')
  wait('a hover', function()
    return vim.b.lsp_floating_preview ~= nil
  end)
  local window = vim.b.lsp_floating_preview
  local contents = text(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  vim.b.lsp_floating_preview = nil
  return contents
end

local function contains(whole, part)
  assert(whole:find(part, 1, true), ('expected %s in:\n%s'):format(part, whole))
end

local scenarios = {}

function scenarios.hovers()
  edit('main.py')
  local dumps = hover(2, 6)
  contains(dumps, 'JSON formatted')
  contains(dumps, 'library/json.html#json.dumps')
  contains(hover(3, 4), 'Return evenly spaced numbers')
end

function scenarios.pages()
  edit('main.py')
  vim.cmd('normal! 3G4l')
  vim.cmd.Hoverdoc()
  shown('from numpy import linspace')
  assert(#vim.api.nvim_list_wins() == 2)

  vim.cmd.Hoverdoc('np.linalg')
  shown('- `norm`: Matrix or vector norm.')
  assert(not text():find('hoverdoc:', 1, true), 'addresses are taken out')
  press('/^- `norm`<CR><CR>')
  shown('from numpy.linalg import norm')
  press('gs')
  shown('def norm(')
  press('<C-o>')
  shown('- `norm`: Matrix or vector norm.')
  assert(#vim.api.nvim_list_wins() == 2)

  vim.cmd.Hoverdoc('json.JSONDecoder')
  shown('## Methods')
  press('g.')
  shown('- `__init__`')
  press('G$<CR>')
  contains(vim.api.nvim_buf_get_name(0), 'json/decoder.py')
  contains(vim.api.nvim_get_current_line(), 'class JSONDecoder')

  edit('main.py')
  vim.lsp.codelens.refresh({ bufnr = 0 })
  wait('a lens', function()
    return #vim.lsp.codelens.get(0) == 1
  end)
  vim.cmd('normal! 4G')
  vim.lsp.codelens.run()
  shown('# `len`')
end

function scenarios.no_file()
  vim.cmd.Hoverdoc('not in')
  shown('# `not in`')
  press('q')
  assert(#vim.api.nvim_list_wins() == 1)
  wait('a completion', function()
    return vim.list_contains(vim.fn.getcompletion('Hoverdoc json.dum', 'cmdline'), 'json.dumps')
  end)
end

function scenarios.languages()
  for file, filetype in pairs({ ['a.rpy'] = 'renpy', ['a.rpym'] = 'renpy', ['a.c'] = 'c', ['a.cpp'] = 'cpp' }) do
    edit(file)
    assert(vim.bo.filetype == filetype, file)
  end
end

function scenarios.health()
  vim.lsp.config('hoverdoc', { cmd = { 'no-such-program' } })
  vim.cmd.checkhealth('hoverdoc')
  shown('`no-such-program` is not on PATH')
  vim.lsp.config('hoverdoc', { cmd = { 'hoverdoc' } })
  edit('main.py')
  vim.cmd.checkhealth('hoverdoc')
  shown('OK Python 3.12')
  assert(not text():find('ERROR'), text())
end

scenarios[arg[1]]()
