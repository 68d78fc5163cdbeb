<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Brest"><coordinates><x>-4.5</x><y>48.4</y></coordinates></node>
   <node id="Oslo"><coordinates><x>10.8</x><y>59.9</y></coordinates></node>
   <node id="Kyiv"><coordinates><x>30.5</x><y>50.5</y></coordinates></node>
   <node id="Forlì"><coordinates><x>12.0</x><y>44.2</y></coordinates></node>
  </nodes>
  <links>
   <link id="L0"><source>Brest</source><target>Oslo</target><routingCost>10</routingCost></link>
   <link id="L1"><source>Oslo</source><target>Kyiv</target><routingCost>20</routingCost></link>
   <link id="L2"><source>Kyiv</source><target>Forlì</target><routingCost>30</routingCost></link>
   <link id="L3"><source>Forlì</source><target>Brest</target><routingCost>40</routingCost></link>
   <link id="L4"><source>Brest</source><target>Oslo</target><routingCost>50</routingCost></link>
  </links>
 </networkStructure>
</network>
