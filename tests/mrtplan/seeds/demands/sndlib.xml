<?xml version="1.0"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>MBITPERSEC</unit></meta>
 <networkStructure><nodes/><links/></networkStructure>
 <demands>
  <demand id="Brest_Kyiv"><source>Brest</source><target>Kyiv</target>
   <demandValue> 5 </demandValue></demand>
  <demand id="Kyiv_Oslo"><source>Kyiv</source><target>Oslo</target>
   <demandValue> 1250.5 </demandValue></demand>
 </demands>
</network>
