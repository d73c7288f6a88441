"""Runs node-gyp's generator of MSBuild projects where there is no Visual Studio."""
import sys

sys.path.insert(0, sys.argv[1])
import gyp
import gyp.easy_xml
import gyp.generator.msvs


def write(content, path, **_):
    with open(path, "w", encoding="utf-8") as file:
        file.write(gyp.easy_xml.XmlToString(content, pretty=True))


gyp.easy_xml.WriteXmlIfChanged = write
gyp.generator.msvs._ConfigWindowsTargetPlatformVersion = lambda *_: "10.0"
sys.exit(gyp.main(sys.argv[2:]))
