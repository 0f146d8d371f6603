-- Starts `sfl lsp` for Prolog files, once for each project.
vim.g.filetype_pl = 'prolog'

local clients = {}

local function root_of(folder)
  local config = vim.fn.findfile('sfl.toml', folder .. ';')
  if config ~= '' then return vim.fn.fnamemodify(config, ':p:h') end
  local git = vim.fn.finddir('.git', folder .. ';')
  return git ~= '' and vim.fn.fnamemodify(git, ':p:h:h') or folder
end

vim.api.nvim_create_autocmd('FileType', {
  pattern = 'prolog',
  callback = function()
    local root = root_of(vim.fn.expand('%:p:h'))
    local config = { name = 'sfl', cmd = { 'sfl', 'lsp' }, root_dir = root }
    if vim.lsp.start then
      vim.lsp.start(config)
    else
      clients[root] = clients[root] or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(0, clients[root])
    end
  end,
})
