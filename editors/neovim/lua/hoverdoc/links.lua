-- Takes the addresses out of a page's Markdown. Concealed, they would still take room in a
-- wrapped line.

local M = {}

--- Rows and byte columns count from 0, and `finish` is past the end.
---@class hoverdoc.Link
---@field row integer
---@field start integer
---@field finish integer
---@field address string

--- The server writes no escapes: outside code spans, `](` is always part of a link.
---@param line string
---@param row integer
---@param links hoverdoc.Link[] gains the line's links
---@return string
local function unlink(line, row, links)
  local plain, at, opened = '', 1, nil
  while at <= #line do
    local piece = line:match('^[^`%[%]]+', at) or line:match('^`+', at) or line:sub(at, at)
    local address = opened and line:match('^%]%(([^)]*)%)', at)
    if address then
      plain = plain:sub(1, opened) .. plain:sub(opened + 2)
      table.insert(links, { row = row, start = opened, finish = #plain, address = address })
      at, opened = at + #address + 3, nil
    else
      if piece == '[' then
        opened = #plain
      elseif piece:sub(1, 1) == '`' then
        local _, span_end = line:find(piece, at + #piece, true)
        piece = line:sub(at, span_end or #line)
      end
      plain, at = plain .. piece, at + #piece
    end
  end
  return plain
end

---@param markdown string
---@return string[] lines
---@return hoverdoc.Link[] links
function M.split(markdown)
  local lines, links, fence = vim.split(markdown, '\n'), {}, nil
  for index, line in ipairs(lines) do
    if fence then
      fence = vim.trim(line) ~= fence and fence or nil
    else
      fence = line:match('^%s*(```+)[^`]*$')
      lines[index] = fence and line or unlink(line, index - 1, links)
    end
  end
  return lines, links
end

--- The link under the cursor, or else the next one in its line.
---@param links hoverdoc.Link[]
---@return hoverdoc.Link?
function M.at_cursor(links)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  return vim.iter(links):find(function(link)
    return link.row == row - 1 and column < link.finish
  end)
end

return M
