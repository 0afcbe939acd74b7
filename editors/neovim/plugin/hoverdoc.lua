vim.api.nvim_create_user_command('Hoverdoc', function(command)
  require('hoverdoc').open(command.args, { source = command.bang, modifiers = command.mods })
end, {
  nargs = '?',
  bang = true,
  desc = 'Open the documentation of a name, or of the symbol under the cursor; with !, its source too',
  complete = function(typed)
    return require('hoverdoc').complete(typed)
  end,
})
