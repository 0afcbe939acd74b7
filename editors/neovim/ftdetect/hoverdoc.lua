-- Neovim has no file type for Ren'Py's scripts.
vim.filetype.add({ extension = { rpy = 'renpy', rpym = 'renpy' } })
