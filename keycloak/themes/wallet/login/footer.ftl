<#-- Every page includes this, so it also brings the brand that "provision" has stored in the realm. -->
<#macro content>
  <#local colour = realm.attributes["wallet.colour"]!"">
  <#local logo = realm.attributes["wallet.logo"]!"">
  <#local home = (client.baseUrl)!"">
  <#if !home?has_content><#local home = realm.attributes["wallet.home"]!""></#if>
  <style>
    <#if colour?has_content>:root { --wallet-colour: ${colour}; }</#if>
    <#if logo?has_content>#kc-header-wrapper::before { background: url(${logo}) center / contain no-repeat; }</#if>
  </style>
  <#if home?has_content>
    <p class="wallet-back"><a id="backToApplication" href="${home}">${msg("backToApplication")}</a></p>
  </#if>
</#macro>
