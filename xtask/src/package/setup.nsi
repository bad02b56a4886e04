; windows.rs defines NAME, VENDOR, VERSION, FILES and TARGET above this.
Target ${TARGET}
!include MUI2.nsh
!include LogicLib.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\${NAME}"
!define CLAP "$COMMONFILES64\CLAP"
!define VST3 "$COMMONFILES64\VST3"

Name "${NAME} ${VERSION}"
OutFile installer.exe
InstallDir "$PROGRAMFILES64\${NAME}"
RequestExecutionLevel admin
ManifestDPIAware true
; A DAW that holds the old plugin must stop the upgrade, not leave half of it.
AllowSkipFiles off
SetCompressor /SOLID lzma
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "${VENDOR}"

!insertmacro MUI_PAGE_LICENSE "${FILES}\manual\LICENSE-MIT"
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

Section
  SetRegView 64
  SetShellVarContext all
  SetOutPath "${CLAP}"
  File "${FILES}\${NAME}.clap"
  SetOutPath "${VST3}\${NAME}.vst3"
  File /r "${FILES}\${NAME}.vst3\*"
  ; An older version's pages go first.
  RMDir /r "$INSTDIR\manual\docs"
  SetOutPath "$INSTDIR\manual"
  File /r "${FILES}\manual\*"
  SetOutPath "$INSTDIR"
  File "${FILES}\imago.exe"
  File "${FILES}\imago-app.exe"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\imago-app.exe"

  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKLM "${ENTRY}" DisplayName "${NAME}"
  WriteRegStr HKLM "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${ENTRY}" Publisher "${VENDOR}"
  WriteRegStr HKLM "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKLM "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKLM "${ENTRY}" NoModify 1
  WriteRegDWORD HKLM "${ENTRY}" NoRepair 1
SectionEnd

; Presets are in each user's own folder, which this never touches.
Section Uninstall
  SetRegView 64
  SetShellVarContext all
  Delete "${CLAP}\${NAME}.clap"
  RMDir /r "${VST3}\${NAME}.vst3"
  Delete "$INSTDIR\imago-app.exe"
  Delete "$INSTDIR\imago.exe"
  ${If} ${FileExists} "${CLAP}\${NAME}.clap"
  ${OrIf} ${FileExists} "${VST3}\${NAME}.vst3"
  ${OrIf} ${FileExists} "$INSTDIR\imago*.exe"
    Abort "${NAME} is in use. Close it and your DAW, then uninstall again."
  ${EndIf}
  Delete "$SMPROGRAMS\${NAME}.lnk"
  RMDir /r "$INSTDIR\manual"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKLM "${ENTRY}"
SectionEnd
