; Windows keeps this folder on every user's PATH, so the PATH itself need not be edited.
!define ECHOLU_COMMAND "$LOCALAPPDATA\Microsoft\WindowsApps\echolu.cmd"

!macro customInstall
  ; The variable stands for a user's name, which the file's code page may not be able to spell.
  FileOpen $0 "${ECHOLU_COMMAND}" w
  FileWrite $0 '@"%LOCALAPPDATA%\Programs\${APP_FILENAME}\resources\bin\echolu.cmd" %*$\r$\n'
  FileClose $0
!macroend

!macro customUnInstall
  Delete "${ECHOLU_COMMAND}"
!macroend
