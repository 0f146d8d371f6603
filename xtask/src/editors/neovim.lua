-- Drives the server as a user of Neovim does. Each step that succeeds prints its name.
local function wait(step, condition)
  assert(vim.wait(60000, condition, 10), step .. ' did not come about')
  io.stdout:write(step, '\n')
end

local function move_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
end

local function shows(text)
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    if table.concat(lines, '\n'):find(text, 1, true) then return true end
  end
end

local function steps()
  vim.cmd('edit shop.pl')
  local shop = vim.api.nvim_get_current_buf()
  wait('open', function()
    local _, client = next(vim.tbl_filter(function(it) return it.initialized end, vim.lsp.buf_get_clients(shop)))
    return client ~= nil
  end)

  vim.cmd([[%s/with_tax(Net/write('😀'), with_tx(Net/]])
  move_to('with_tx')
  wait('finding', function()
    local found = vim.diagnostic.get(shop)[1]
    local cursor = vim.api.nvim_win_get_cursor(0)
    return found and found.code == 'undefined' and found.lnum + 1 == cursor[1] and found.col == cursor[2]
  end)

  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  wait('fix', function() return shows('with_tax(Net') and #vim.diagnostic.get(shop) == 0 end)

  move_to([[Cost is]])
  wait('hover', function()
    if shows('after this goal: ground') then return true end
    vim.lsp.buf.hover()
    vim.wait(300)
    -- A second hover would move into the window of the first.
    vim.fn.win_gotoid(vim.fn.bufwinid(shop))
  end)

  move_to('with_tax')
  vim.lsp.buf.definition()
  wait('jump', function()
    return vim.fn.expand('%:t') == 'prices.pl' and vim.fn.getline('.'):find('^with_tax')
  end)
end

local succeeded, why = pcall(steps)
if not succeeded then io.stderr:write(tostring(why), '\n') end
vim.cmd(succeeded and 'qall!' or 'cquit!')
