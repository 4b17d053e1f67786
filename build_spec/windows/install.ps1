# Adds LTL Load Planner to this user's Start menu, and opens .ltlplan files with it.
# The program stays in this folder: run this again after moving it. With -Remove, takes all that back.
# Start it through install.cmd, since the default execution policy refuses scripts.
param([switch]$Remove)
$ErrorActionPreference = 'Stop'

$program = Join-Path $PSScriptRoot 'LTL Load Planner.exe'
$shortcut = Join-Path ([Environment]::GetFolderPath('Programs')) 'LTL Load Planner.lnk'
$classes = 'HKCU:\Software\Classes'

Remove-Item -LiteralPath $shortcut, "$classes\.ltlplan", "$classes\ltlgui.project" -Recurse -ErrorAction SilentlyContinue
if ($Remove) {
    Write-Output 'LTL Load Planner is out of your Start menu. You can now delete this folder.'
    return
}

New-Item "$classes\.ltlplan" -Value 'ltlgui.project' -Force | Out-Null
New-Item "$classes\ltlgui.project" -Value 'LTL Load Planner project' -Force | Out-Null
New-Item "$classes\ltlgui.project\DefaultIcon" -Value "`"$program`",0" -Force | Out-Null
New-Item "$classes\ltlgui.project\shell\open\command" -Value "`"$program`" `"%1`"" -Force | Out-Null

$link = (New-Object -ComObject WScript.Shell).CreateShortcut($shortcut)
$link.TargetPath = $program
$link.Save()
Write-Output 'LTL Load Planner is in your Start menu, and opens .ltlplan files.'
