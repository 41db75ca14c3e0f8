-- Neovim, headless, as a client of `isere lsp`. It is run in an empty folder, with $ISERE set.
-- The editor's own code tracks the changes, converts the columns and applies the edits.

local api, lsp = vim.api, vim.lsp
local PATIENCE = 30000

local function same(found, expected)
  assert(vim.deep_equal(found, expected), vim.inspect(found) .. " is not " .. vim.inspect(expected))
end

local function await(look, expected)
  vim.wait(PATIENCE, function() return vim.deep_equal(look(), expected) end, 5)
  same(look(), expected)
end

local function lines(name)
  return api.nvim_buf_get_lines(vim.fn.bufnr(name), 0, -1, true)
end

local function messages(name)
  return function()
    return vim.tbl_map(function(each)
      return { each.lnum + 1, lines(name)[each.lnum + 1]:sub(each.col + 1, each.end_col), each.message }
    end, vim.diagnostic.get(vim.fn.bufnr(name)))
  end
end

local function open(client, name, text)
  if text then vim.fn.writefile(text, name) end
  vim.cmd("edit " .. vim.fn.fnameescape(name))
  assert(lsp.buf_attach_client(0, client))
end

local function go_to(pattern)
  vim.cmd("normal! gg")
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

local function ask(method, more)
  local parameters = vim.tbl_extend("force", lsp.util.make_position_params(), more or {})
  local _, answer = next(assert(lsp.buf_request_sync(0, "textDocument/" .. method, parameters, PATIENCE)))
  return assert(answer.result, vim.inspect(answer.error))
end

local function card(text, rest)
  return text .. (" "):rep(71 - vim.fn.strchars(text)) .. rest
end

local function edit_below_a_stray_return(client)
  open(client, "stray.pal", { "COUNT, 0\r", "\r/\r", " TAD COUNT\r", " DCA 20\r", "$\r" })
  go_to("20")
  vim.cmd("normal! rQ")
  await(messages("stray.pal"), { { 4, "Q0", "Q0 is not defined" } })
  go_to("COUNT")
  lsp.buf.rename("N")
  await(function() return lines("stray.pal") end, { "N, 0", "\r/", " TAD N", " DCA Q0", "$" })
end

local function edit_s360(client)
  vim.fn.mkdir("mes macros")
  vim.fn.writefile({ "isere-project 1", 'library "mes macros"' }, "isere.project")
  vim.fn.writefile({ " MACRO", " BUMP &WHAT", " A 1,&WHAT", " MEND" }, "mes macros/bump.mac")
  open(client, "été.s", {
    "MAIN     CSECT\r", "         USING MAIN,15\r", "\tBUMP\tN\r",
    card("N        DC    C'é',A(N),", "X00000040\r"), card("               A(N)", " 00000050\r"),
    "         END\r",
  })
  same(vim.bo.fileformat, "dos")
  go_to("A(N),")
  vim.cmd("normal! llrQ")
  await(messages("été.s"), { { 4, "Q", "Q is not defined" } })
  vim.cmd("normal! rN")
  await(messages("été.s"), {})

  lsp.buf.rename("COUNT")
  await(function() return vim.list_slice(lines("été.s"), 3, 5) end, {
    "\tBUMP\tCOUNT", card("COUNT    DC    C'é',A(COUNT),", "X00000040"),
    card("               A(COUNT)", " 00000050"),
  })
  same(#ask("references", { context = { includeDeclaration = true } }), 4)
  same(vim.tbl_map(function(item) return item.text end, lsp.util.symbols_to_items(ask("documentSymbol"), 0)),
    { "[Module] MAIN", "[Variable] COUNT" })

  go_to("BUMP")
  assert(ask("hover").contents.value:find("000000  5A10 F004 +A 1,COUNT"))
  lsp.buf.definition()
  await(function() return { vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.col(".") } end, { "bump.mac", 2, 2 })
  assert(lsp.buf_attach_client(0, client))
  api.nvim_buf_set_lines(0, 2, 3, true, { " AX 1,&WHAT" })
  await(function() return vim.tbl_map(function(each) return each[2] end, messages("été.s")()) end, { "BUMP" })
end

local function edit_others(client)
  open(client, "a.pal", { "START,\tTAD CO", "COUNT,\t0", "$" })
  await(messages("a.pal"), { { 1, "CO", "CO is not defined" } })
  vim.o.virtualedit = "onemore"
  vim.cmd("normal! gg$l")
  local items = lsp.util.text_document_completion_list_to_complete_items(ask("completion"), "CO")
  same(vim.tbl_map(function(item) return item.word end, items), { "COUNT" })

  open(client, "b.s", { " CPU 6502", " lda #1", " rts" })
  go_to("lda")
  assert(ask("hover").contents.value:find("0000  A9 01"))
  open(client, "c.gage", { "GAGE 1;", "INSTRUCT WORD=8;", "'NOP' : (BITE(0));", "END" })
  await(messages("c.gage"), { { 3, "BITE", "no PROC or FORMAT declares BITE above" } })
end

local function run()
  local status
  local client = lsp.start_client({
    cmd = { os.getenv("ISERE"), "lsp" },
    flags = { debounce_text_changes = 0 },
    on_exit = function(code) status = code end,
  })
  await(function() return lsp.get_client_by_id(client) ~= nil and lsp.get_client_by_id(client).initialized end, true)
  edit_s360(client)
  edit_below_a_stray_return(client)
  edit_others(client)
  lsp.stop_client(client)
  await(function() return status end, 0)
end

vim.cmd("filetype on | set hidden")
local good, failure = xpcall(run, debug.traceback)
io.stdout:write(good and "ok   tests/editors/neovim.lua\n" or "FAIL " .. failure .. "\n")
vim.cmd(good and "qall!" or "cquit")
