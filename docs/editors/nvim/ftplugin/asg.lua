vim.bo.commentstring = "# %s"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = true })
vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = true })

-- One server serves all models.
local config = { name = "asgc", cmd = { "asgc", "lsp" } }
if vim.lsp.start then
  vim.lsp.start(config)
else -- Neovim 0.7
  if not (vim.g.asgc_client and vim.lsp.get_client_by_id(vim.g.asgc_client)) then
    vim.g.asgc_client = vim.lsp.start_client(config)
  end
  vim.lsp.buf_attach_client(0, vim.g.asgc_client)
end

vim.api.nvim_buf_create_user_command(0, "Format", function()
  (vim.lsp.buf.format or vim.lsp.buf.formatting_sync)()
end, {})
