-- Edits as a user would, and writes what the editor shows to the file `log`.
local log = {}

local function wait(what, condition)
  assert(vim.wait(100000, condition, 5), "waited in vain for " .. what)
end

local function has_text(text)
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n"):find(text, 1, true) ~= nil
end

local function session()
  vim.cmd("edit main.scm")
  wait("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  table.insert(log, ("%d:%d %s"):format(found.lnum, found.col, found.message:match("[^\n]*")))

  vim.ui.select = function(choices, options, choose)
    table.insert(log, (options.format_item(choices[1])))
    choose(choices[1], 1)
  end
  vim.api.nvim_win_set_cursor(0, { 3, found.col })
  vim.lsp.buf.code_action()
  wait("the fix", function() return #vim.diagnostic.get(0) == 0 end)

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format()
  wait("the formatting", function() return has_text("\n  (list") end)

  vim.fn.search("s:area", "w")
  vim.lsp.buf.definition()
  wait("the definition", function() return vim.fn.expand("%:t") ~= "main.scm" end)
  table.insert(log, ("%s:%d:%d"):format(vim.fn.expand("%:t"), unpack(vim.api.nvim_win_get_cursor(0))))

  vim.lsp.buf.rename("surface")
  wait("the renaming", function() return has_text("surface") end)
  vim.cmd("wall")
end

local succeeded, reason = pcall(session)
table.insert(log, reason)
vim.fn.writefile(log, "log")
vim.cmd(succeeded and "qall!" or "cquit")
