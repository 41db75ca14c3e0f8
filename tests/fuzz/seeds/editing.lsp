{"method":"initialize","params":{"capabilities":{"textDocument":{"hover":{"contentFormat":["markdown"]},"documentSymbol":{"hierarchicalDocumentSymbolSupport":true}}}},"id":1}
{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"file:///p/isere.project","languageId":"asm","version":1,"text":"isere-project 1\nlibrary .\nprogram a.s\n"}}}
{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"file:///p/m.mac","languageId":"asm","version":1,"text":" MACRO\n&N M &A=1\n&N DC A(&A,X)\n MEND\n"}}}
{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"file:///p/a.s","languageId":"asm360","version":1,"text":"A CSECT\r\nX M A=Y\n\tDC\tC'\u00e9',V(B)\n END\n"}}}
{"method":"textDocument/didChange","params":{"textDocument":{"uri":"file:///p/a.s","version":2},"contentChanges":[{"range":{"start":{"line":1,"character":6},"end":{"line":1,"character":7}},"text":"X"}]}}
{"method":"textDocument/hover","params":{"textDocument":{"uri":"file:///p/a.s"},"position":{"line":1,"character":2}},"id":2}
{"method":"textDocument/rename","params":{"textDocument":{"uri":"file:///p/a.s"},"position":{"line":1,"character":0},"newName":"LONG"},"id":2}
{"method":"textDocument/references","params":{"textDocument":{"uri":"file:///p/m.mac"},"position":{"line":2,"character":9}},"id":2}
{"method":"textDocument/completion","params":{"textDocument":{"uri":"file:///p/a.s"},"position":{"line":1,"character":4}},"id":2}
Content-Length: 12

["a",{"b":1}]
{"method":"textDocument/didSave","params":{}}
{"method":"textDocument/didClose","params":{"textDocument":{"uri":"file:///p/a.s"}}}
{"method":"shutdown","params":null,"id":3}
{"method":"exit","params":null}
